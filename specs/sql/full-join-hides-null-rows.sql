-- expect: refuted
create table r (a int, b int);
create table s (c int, d int);
create materialized view v as select * from r full join s on a = c;
select * from r;
