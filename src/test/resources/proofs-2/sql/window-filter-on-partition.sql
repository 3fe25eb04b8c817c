-- A filter on the partitioning column can move across a window.
create table event (id int primary key, account int not null, kind int not null);
create materialized view v as select id, account, kind from (select id, account, kind, row_number() over (partition by account order by id desc) as r from event) e where r = 1;
select id, account, kind from (select id, account, kind, row_number() over (partition by account order by id desc) as r from event where account > 1) e where r = 1;
