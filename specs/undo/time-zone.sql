-- The clocks of UTC skip no time.
-- expect: synthesized
create table t (id int primary key, at timestamp);
-- migration
set time zone 'UTC';
alter table t alter at type timestamptz;
