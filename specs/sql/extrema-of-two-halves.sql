-- expect: synthesized
-- reference: select min(lo) as lo, max(hi) as hi from (select * from v union all select * from w)
create table r (a int not null, b int);
create materialized view v as select min(b) as lo, max(b) as hi from r where a < 10;
create materialized view w as select min(b) as lo, max(b) as hi from r where a >= 10;
select min(b) as lo, max(b) as hi from r;
