-- SELECT INTO makes a table.
-- expect: synthesized
create table e (id int primary key, b int);
-- migration
select * into e2 from e; drop table e;
