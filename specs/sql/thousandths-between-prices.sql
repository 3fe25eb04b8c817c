-- expect: refuted
create table r (a int, price decimal(8, 3) not null);
create materialized view v as select * from r where price <= 9.99;
create materialized view w as select * from r where price >= 10;
select * from r;
