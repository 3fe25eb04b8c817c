-- Large integers share a float.
-- expect: refuted
create table t (id int primary key, n bigint);
-- migration
alter table t alter n type double precision;
