-- Two columns share one table of codes.
-- expect: synthesized
create table flights (id int primary key, origin text not null, target text not null);
-- migration
create table airports (id serial primary key, code text not null unique);
insert into airports (code) select origin from flights union select target from flights;
alter table flights add origin_id int references airports, add target_id int references airports;
update flights set origin_id = a.id from airports a where a.code = flights.origin;
update flights set target_id = a.id from airports a where a.code = flights.target;
alter table flights drop origin, drop target;
