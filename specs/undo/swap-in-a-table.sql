-- A copy takes the name of the table.
-- expect: synthesized
create table t (id serial primary key, code int, note text default 'none');
create table c (t int references t, x int);
create index t_code on t (code) where code > 0;
-- migration
create table t2 (id bigint primary key, code text, note text);
insert into t2 select id, code::text, note from t;
drop table t cascade;
alter table t2 rename to t;
alter table c add foreign key (t) references t;
