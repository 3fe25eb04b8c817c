-- More padding loses nothing.
-- expect: synthesized
create table t (id int primary key, s char(2));
-- migration
alter table t alter s type char(5);
