-- A check says that every string fits.
-- expect: synthesized
create table t (id int primary key, s text check (char_length(s) < 8));
-- migration
alter table t alter s type varchar(10);
