-- The last two of four decimals are rounded.
-- expect: refuted
create table t (id int primary key, n numeric(10, 4));
-- migration
alter table t alter n type numeric(10, 2);
