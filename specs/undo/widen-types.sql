-- Each type holds all the old values.
-- expect: synthesized
create table t (id int primary key, n smallint, p numeric(6,2) check (p > 0), s varchar(10), d date, r real, b boolean, z timestamp);
create table c (t int references t);
-- migration
alter table t alter id type bigint, alter n type numeric, alter p type numeric(12,4), alter s type text, alter d type timestamp, alter r type double precision;
alter table t alter b type int using b::int, alter z type timestamptz using z at time zone 'UTC';
alter table c alter t type bigint;
