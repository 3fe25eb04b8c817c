-- A page that ends inside the stored first rows, in the same total order, can be read from them.
create table score (id int primary key, league int not null, points int not null);
create materialized view v as select id, league, points from score order by points desc, id limit 3;
select id, points from score order by points desc, id limit 2 offset 1;
