create table sale (store int not null, day date not null, price decimal(8, 2));
create materialized view daily as
  select store, day, sum(price) as total, count(price) as priced from sale group by store, day;

select store, avg(price) as average from sale group by store;
