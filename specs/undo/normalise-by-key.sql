-- The new key holds only if each customer has one name.
-- expect: synthesized
create table orders (id int primary key, customer int not null, customer_name text not null);
-- migration
create table customers (id int primary key, name text not null);
insert into customers select distinct customer, customer_name from orders;
alter table orders drop column customer_name, add foreign key (customer) references customers;
