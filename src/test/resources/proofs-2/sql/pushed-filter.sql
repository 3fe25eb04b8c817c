create table sale (shop int not null, amount int);
select * from (select shop, sum(amount) as total from sale group by shop) s where shop > 3;
select shop, sum(amount) as total from sale where shop > 3 group by shop;
