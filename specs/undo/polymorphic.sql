-- A type and a key become two foreign keys.
-- expect: synthesized
create table notes (id int primary key, kind text not null check (kind in ('post', 'photo')), target int not null);
-- migration
alter table notes add post_id int, add photo_id int;
update notes set post_id = target where kind = 'post';
update notes set photo_id = target where kind = 'photo';
alter table notes drop kind, drop target;
