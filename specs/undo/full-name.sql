-- Where the first name ends is lost.
-- expect: refuted
create table t (id int primary key, first text not null, last text not null);
-- migration
alter table t add name text;
update t set name = first || ' ' || last;
alter table t drop first, drop last;
