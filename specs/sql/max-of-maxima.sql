-- expect: synthesized
-- reference: select a, max(m) as m from v group by a
create table r (a int, b int, c int);
create materialized view v as select a, b, max(c) as m from r group by a, b;
select a, max(c) as m from r group by a;
