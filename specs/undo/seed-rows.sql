-- The key shows that the rows were not there.
-- expect: synthesized
create table roles (id serial primary key, name text not null unique);
create table users (id int primary key, role int references roles);
-- migration
insert into roles (name) values ('auditor'), ('owner');
