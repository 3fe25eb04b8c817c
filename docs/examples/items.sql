create table items (id int primary key, price decimal(8, 2) not null);
