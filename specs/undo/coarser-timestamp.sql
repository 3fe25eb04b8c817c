-- Microseconds are rounded.
-- expect: refuted
create table t (id int primary key, at timestamp);
-- migration
alter table t alter at type timestamp(3);
