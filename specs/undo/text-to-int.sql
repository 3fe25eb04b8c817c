-- A number has several spellings.
-- expect: refuted
create table t (id int primary key, z text);
-- migration
alter table t alter z type int using z::int;
