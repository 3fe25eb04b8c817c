create table r (a int not null, b date);
create materialized view v as select max(b) as hi from r;
select distinct 1 as late from r where b > '2024-02-29';
