-- expect: synthesized
-- reference: select a, min(lo) as lo, max(hi) as hi from v group by a
create table r (a int, b int, c int);
create materialized view v as select a, b, min(c) as lo, max(c) as hi from r group by a, b;
select a, min(c) as lo, max(c) as hi from r group by a;
