-- The children are saved before the cascade takes them.
-- expect: synthesized
create table orders (id int primary key, closed boolean not null);
create table items (id int primary key, order_id int not null references orders on delete cascade, qty int);
-- migration
create table old_orders (like orders including all);
insert into old_orders select * from orders where closed;
create table old_items as select i.* from items i join orders o on o.id = i.order_id where o.closed;
delete from orders where closed;
