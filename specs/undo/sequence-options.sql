-- Sequences get their types and steps back.
-- expect: synthesized
create table t (id serial primary key, n int);
create sequence steps increment by 50 start with 10 owned by t.n;
-- migration
alter table t alter id type bigint;
alter sequence t_id_seq as bigint;
drop sequence steps;
