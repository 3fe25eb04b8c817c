-- expect: synthesized
-- reference: select * from v union select * from w
create table r (a int, b int);
create table s (c int, d int);
create materialized view v as select * from r left join s on a = c;
create materialized view w as select * from r right join s on a = c;
select * from r full join s on a = c;
