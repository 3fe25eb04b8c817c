-- A new column takes the name of the old.
-- expect: synthesized
create table t (id int primary key, active int not null check (active in (0, 1)));
-- migration
alter table t add active_new boolean;
update t set active_new = (active = 1);
alter table t drop active;
alter table t rename active_new to active;
