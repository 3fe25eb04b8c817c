-- Rows become columns.
-- expect: synthesized
create table u (id int primary key); create table s (u int references u, k text check (k in ('a','b')), v text not null, primary key (u, k));
-- migration
alter table u add a text, add b text;
update u set a = s.v from s where s.u = u.id and s.k = 'a';
update u set b = s.v from s where s.u = u.id and s.k = 'b';
drop table s;
