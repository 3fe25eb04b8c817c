-- Rows go three ways.
-- expect: synthesized
create table e (n int, x text);
-- migration
create table lo as select * from e where n < 5;
create table hi as select * from e where n >= 5;
create table nul as select x from e where n is null;
drop table e;
