-- A division that rounds nothing.
-- expect: synthesized
create table t (id int primary key, cents int not null, minutes int);
-- migration
alter table t alter cents type numeric(12,2) using cents / 100.0;
update t set minutes = minutes * 60;
