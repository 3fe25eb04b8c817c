-- Months are made of whole days, and so is the range.
create table visits (visitor int, page varchar(40) not null, seen timestamp not null, ms int);
create materialized view v as select page, date_trunc('day', seen) as day, count(*) as n from visits group by page, date_trunc('day', seen);
select date_trunc('month', seen) as month, count(*) as n from visits where seen >= timestamp '2024-03-10 00:00:00' and seen < timestamp '2024-06-01 00:00:00' group by 1;
