-- A difference gives the part that was dropped.
-- expect: synthesized
create table t (id int primary key, net decimal(8,2) not null, tax decimal(8,2) not null);
-- migration
alter table t add gross decimal(9,2);
update t set gross = net + tax;
alter table t drop net;
