-- A marker tells the rows that came later.
-- expect: synthesized
create table users (id int primary key, name text not null);
create table admins (id int primary key, name text not null);
-- migration
alter table users add admin boolean not null default false;
insert into users (id, name, admin) select id, name, true from admins;
drop table admins;
