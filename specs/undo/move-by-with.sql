-- One statement moves the rows.
-- expect: synthesized
create table t (id int primary key, n int);
-- migration
create table old (id int primary key, n int);
with moved as (delete from t where n < 0 returning *) insert into old select * from moved;
