-- expect: synthesized
-- reference: select a, b from v where c is null
create table r (a int, b int);
create table s (c int, d int);
create materialized view v as select * from r left join s on a = c;
select * from r where not exists (select 1 from s where c = a);
