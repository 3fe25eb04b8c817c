-- Cents are rounded away.
-- expect: refuted
create table t (id int primary key, p numeric(6,2));
-- migration
alter table t alter p type int;
