-- What is recent is everything less what is old.
create table sales (store int not null, item int not null, day date not null, qty int not null, price decimal(8, 2) not null, coupon decimal(8, 2));
create materialized view whole as select store, count(*) as n, sum(qty) as qty from sales group by store;
create materialized view archive as select store, count(*) as n, sum(qty) as qty from sales where day < date '2024-01-01' group by store;
select store, sum(qty) as qty from sales where day >= date '2024-01-01' group by store;
