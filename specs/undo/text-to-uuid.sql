-- Capitals are not kept.
-- expect: refuted
create table t (id int primary key, s text);
-- migration
alter table t alter s type uuid using s::uuid;
