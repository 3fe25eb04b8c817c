-- A generated key replaces a natural one.
-- expect: synthesized
create table countries (code text primary key, name text);
create table cities (id int primary key, country text not null references countries);
-- migration
alter table countries add id serial unique;
alter table cities add country_id int;
update cities set country_id = c.id from countries c where c.code = cities.country;
alter table cities drop country;
alter table countries drop constraint countries_pkey, add primary key (id), add unique (code);
alter table cities add foreign key (country_id) references countries (id);
