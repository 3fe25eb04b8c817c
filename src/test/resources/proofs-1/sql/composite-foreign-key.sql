-- expect: synthesized
-- reference: select a, b, x from v
create table s (c int not null, d int not null, e int, primary key (c, d));
create table r (a int, b int, x int, foreign key (a, b) references s (c, d));
create materialized view v as select a, b, x, e from r join s on a = c and b = d;
select a, b, x from r where a > 0 and b is not null union select a, b, x from r where a <= 0 and b = b;
