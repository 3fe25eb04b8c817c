-- The new word may have been in use.
-- expect: refuted
create table t (id int primary key, s text not null);
-- migration
update t set s = 'closed' where s = 'done';
