-- The set of rows is determined, the bag is not.
create table calls (line int, minutes int not null);
create materialized view v as select distinct line, minutes from calls;
select line from calls;
