-- A column is dropped beside one of a domain.
-- expect: refuted
create domain email as text check (value like '%@%');
create table t (id int primary key, address email not null, n int);
-- migration
alter table t drop column n;
