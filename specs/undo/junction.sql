-- A column becomes two tables.
-- expect: synthesized
create table posts (id int primary key, tag text);
-- migration
create table tags (id serial primary key, name text unique not null);
create table post_tags (post int references posts, tag int references tags, primary key (post, tag));
insert into tags (name) select distinct tag from posts where tag is not null;
insert into post_tags select p.id, t.id from posts p join tags t on t.name = p.tag;
alter table posts drop tag;
