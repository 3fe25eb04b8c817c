-- Keys, defaults and indexes change.
-- expect: synthesized
create table p (id int primary key, code text not null unique, n int default 3 check (n > 0));
create table c (id int primary key, p int references p on delete cascade, x int, unique (p, x));
create index c_x on c (x desc);
-- migration
alter table c drop constraint c_p_fkey, drop constraint c_p_x_key;
alter table p drop constraint p_pkey, add primary key (code), alter n set default 4, drop constraint p_n_check;
drop index c_x;
create unique index on c (x) where x > 3;
alter table c add constraint pos check (x > 0) not valid;
