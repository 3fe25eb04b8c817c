-- expect: synthesized
-- reference: select a, c from v where b = (select max(b) from v w where w.a = v.a)
create table r (a int not null, b int not null, c varchar(9), d int, primary key (a, b));
create materialized view v as select a, b, c from r;
select a, c from r where b = (select max(b) from r s where s.a = r.a);
