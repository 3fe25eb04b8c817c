-- expect: refuted
create table r (k int unique, a int, b int);
create materialized view v as select k, a from r;
create materialized view w as select k, b from r;
select * from r;
