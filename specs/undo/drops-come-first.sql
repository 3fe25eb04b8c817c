-- PostgreSQL runs the actions that drop before those that set.
-- expect: synthesized
create table t (id int primary key, n int, m int);
-- migration
alter table t alter n set not null, alter n drop not null, alter m set default 1, alter m drop default;
