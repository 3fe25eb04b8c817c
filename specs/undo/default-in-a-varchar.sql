-- A value that fitted still does.
-- expect: synthesized
create table t (id int primary key, s varchar(20) check (s <> 'none'));
-- migration
alter table t drop constraint t_s_check;
update t set s = coalesce(s, 'none');
