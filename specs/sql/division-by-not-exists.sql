-- expect: synthesized
-- reference: select a from v x where not exists (select 1 from w where not exists (select 1 from v y where y.a = x.a and y.b = w.c))
create table r (a int, b int, x int);
create table s (c int, d int);
create materialized view v as select a, b from r;
create materialized view w as select c from s;
select distinct a from r x
where not exists (select 1 from s where not exists (select 1 from r y where y.a = x.a and y.b = s.c));
