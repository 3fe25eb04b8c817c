create table r (a int not null, b int not null, c int);
create materialized view v as select a, b, min(c) as lo, max(b) as hi from r group by a, b;
select a, min(c) as lo, max(b) as hi from r group by a;
