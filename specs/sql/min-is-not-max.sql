-- expect: refuted
create table r (a int, b int);
create materialized view v as select a, max(b) as m from r group by a;
select a, min(b) as m from r group by a;
