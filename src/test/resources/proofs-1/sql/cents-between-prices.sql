-- expect: synthesized
-- reference: select * from v union select * from w
create table r (a int, price decimal(8, 2) not null);
create materialized view v as select * from r where price <= 9.99;
create materialized view w as select * from r where price >= 10;
select * from r;
