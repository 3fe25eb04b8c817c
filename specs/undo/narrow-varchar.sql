-- Spaces that do not fit are cut without an error.
-- expect: refuted
create table t (id int primary key, s text);
-- migration
alter table t alter s type varchar(40);
