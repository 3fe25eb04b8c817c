-- expect: synthesized
-- reference: select a, nullif(b, 0) as b from v
create table r (a int, b int check (b > 0));
create materialized view v as select a, coalesce(b, 0) as b from r;
select a, b from r;
