-- expect: synthesized
-- reference: select u.a, v.d, w.f from u left join v on u.a = v.c left join w on v.d = w.e
create table r (a int, b int);
create table s (c int, d int);
create table t (e int, f int);
create materialized view u as select * from r;
create materialized view v as select * from s;
create materialized view w as select * from t;
select a, d, f from r left join s on a = c left join t on d = e;
