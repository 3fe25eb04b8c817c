-- expect: synthesized
-- reference: select a from v where m > 10
create table r (a int, b int);
create materialized view v as select a, max(b) as m from r group by a;
select distinct a from r where b > 10;
