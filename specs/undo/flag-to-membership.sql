-- A flag becomes a row.
-- expect: synthesized
create table users (id int primary key, admin boolean not null default false);
-- migration
create table admins (user_id int primary key references users);
insert into admins select id from users where admin;
alter table users drop admin;
