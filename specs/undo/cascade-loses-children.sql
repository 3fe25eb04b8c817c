-- Only the parents are saved.
-- expect: refuted
create table orders (id int primary key, closed boolean not null);
create table items (id int primary key, order_id int not null references orders on delete cascade, qty int);
-- migration
create table old_orders as select * from orders where closed;
delete from orders o using old_orders a where a.id = o.id;
