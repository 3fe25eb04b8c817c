-- Counts and sums add up over finer groups.
create table sales (store int not null, item int not null, day date not null, qty int not null, price decimal(8, 2) not null, coupon decimal(8, 2));
create materialized view daily as select store, day, count(*) as n, sum(qty) as qty, count(coupon) as coupons, sum(coupon) as saved from sales group by store, day;
select store, count(*) as n, sum(qty) as qty from sales where day >= date '2024-01-01' group by store;
