-- expect: synthesized
-- reference: select max(hi) as hi from (select * from v union all select * from w)
create table r (a int not null, b int);
create materialized view v as select max(b) as hi from r where a < 10;
create materialized view w as select max(b) as hi from r where a >= 10;
select max(b) as hi from r;
