-- Columns become rows.
-- expect: synthesized
create table people (id int primary key, home text, work text);
-- migration
create table phones (person int not null references people, kind text not null, number text not null, primary key (person, kind));
insert into phones select id, 'home', home from people where home is not null;
insert into phones select id, 'work', work from people where work is not null;
alter table people drop home, drop work;
