-- A profile without a bio is like no profile.
-- expect: refuted
create table users (id int primary key, name text);
create table profiles (user_id int primary key references users, bio text);
-- migration
alter table users add bio text;
update users u set bio = p.bio from profiles p where p.user_id = u.id;
drop table profiles;
