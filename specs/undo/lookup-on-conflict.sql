-- Distinct rows cannot conflict in an empty table.
-- expect: synthesized
create table t (id int primary key, c text not null);
-- migration
create table l (id serial primary key, c text not null unique);
insert into l (c) select distinct c from t on conflict (c) do nothing;
alter table t add l int; update t set l = l.id from l where l.c = t.c; alter table t drop c;
