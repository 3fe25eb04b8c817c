-- expect: refuted
create table r (a int, b int);
create table s (c int, d int);
create materialized view v as select * from r where not exists (select 1 from s where c = a);
select * from r where a not in (select c from s);
