-- What rests on a table is dropped and made again.
-- expect: synthesized
create table t (id int primary key, n int);
create view v as select id, n from t;
-- migration
drop view v;
alter table t alter n type bigint;
create view v as select id, n from t;
create function touch() returns trigger language plpgsql as $$ begin return new; end $$;
create trigger t_touch before update on t for each row execute function touch();
comment on table t is 'x';
