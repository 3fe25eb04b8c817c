-- A prefix pushes spaces out of the column.
-- expect: refuted
create table t (id int primary key, s varchar(5));
-- migration
update t set s = 'x' || s;
