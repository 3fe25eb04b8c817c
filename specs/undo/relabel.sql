-- A check says that the new words were not in use.
-- expect: synthesized
create table t (id int primary key, s text not null check (s in ('open', 'done', 'wip')));
-- migration
alter table t drop constraint t_s_check;
update t set s = 'closed' where s = 'done';
update t set s = 'started' where s = 'wip';
alter table t add check (s in ('open', 'closed', 'started'));
