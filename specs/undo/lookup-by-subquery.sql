-- A generated identity is looked up by a subquery.
-- expect: synthesized
create table products (id int primary key, category varchar(30) not null);
create index on products (category);
-- migration
create table categories (id int generated always as identity primary key, name varchar(30) not null unique);
insert into categories (name) select distinct category from products order by 1;
alter table products add category_id int;
update products p set category_id = (select c.id from categories c where c.name = p.category);
alter table products alter category_id set not null, add constraint fk_category foreign key (category_id) references categories (id), drop category;
