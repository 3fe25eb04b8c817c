-- A one-to-one table is folded into its parent.
-- expect: synthesized
create table users (id int primary key, name text);
create table profiles (user_id int primary key references users, bio text not null, age int);
-- migration
alter table users add bio text, add age int;
update users u set bio = p.bio, age = p.age from profiles p where p.user_id = u.id;
drop table profiles;
