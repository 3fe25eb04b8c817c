-- The migration fails on any other word.
-- expect: synthesized
create table orders (id int primary key, status text not null default 'new');
-- migration
create type order_status as enum ('new', 'paid');
alter table orders alter status drop default, alter status type order_status using status::order_status, alter status set default 'new';
