-- A retailer's warehouse: 8 tables, 10 materialized views and 20 queries. Model-written.

create table region (
  region_id   int primary key,
  region_name varchar(40) not null unique,
  country     char(2) not null
);

create table store (
  store_id   int primary key,
  region_id  int not null references region,
  store_name varchar(60) not null,
  city       varchar(40) not null,
  opened_on  date not null,
  closed_on  date,
  floor_area int,
  check (closed_on >= opened_on)
);

create table customer (
  customer_id   int primary key,
  email         varchar(120) unique,
  first_name    varchar(40) not null,
  last_name     varchar(40) not null,
  born_on       date,
  segment       varchar(12) not null,
  street        varchar(80),
  city          varchar(40),
  postcode      varchar(10),
  country       char(2) not null,
  phone         varchar(20),
  home_store_id int references store,
  joined_on     date not null,
  credit_limit  decimal(10, 2),
  newsletter    boolean not null,
  external_ref  uuid
);

create table supplier (
  supplier_id   int primary key,
  supplier_name varchar(60) not null,
  country       char(2) not null,
  rating        int check (rating between 1 and 5)
);

create table product (
  product_id   int primary key,
  sku          varchar(20) not null unique,
  product_name varchar(80) not null,
  category     varchar(30) not null,
  brand        varchar(30),
  supplier_id  int references supplier,
  list_price   decimal(10, 2) not null check (list_price > 0),
  weight_grams int,
  discontinued boolean not null,
  launched_on  date
);

create table orders (
  order_id    bigint primary key,
  customer_id int not null references customer,
  store_id    int references store, -- null for an order on the web
  ordered_on  date not null,
  shipped_on  date,
  status      varchar(10) not null check (status in ('open', 'shipped', 'cancelled')),
  total       decimal(12, 2) not null,
  coupon      varchar(20),
  updated_at  timestamp not null
);

create table order_line (
  order_id   bigint not null references orders,
  line_no    int not null,
  product_id int not null references product,
  quantity   int not null check (quantity > 0),
  unit_price decimal(10, 2) not null,
  discount   decimal(4, 2),
  primary key (order_id, line_no)
);

create table refund (
  refund_id   int primary key,
  order_id    bigint not null,
  line_no     int not null,
  refunded_on date not null,
  reason      varchar(20),
  amount      decimal(10, 2) not null,
  foreign key (order_id, line_no) references order_line (order_id, line_no)
);

create materialized view stores as
select s.store_id, s.store_name, s.city, s.opened_on, s.closed_on, r.region_name, r.country
from store s join region r on r.region_id = s.region_id;

create materialized view catalogue as
select p.product_id, p.sku, p.product_name, p.category, p.list_price, p.discontinued,
  s.supplier_id, s.supplier_name, s.country as supplier_country
from product p left join supplier s on s.supplier_id = p.supplier_id;

create materialized view contacts as
select customer_id, email, first_name, last_name, segment, country, newsletter
from customer;

create materialized view credit as
select customer_id, credit_limit, home_store_id, joined_on
from customer;

create materialized view recent_orders as
select order_id, customer_id, store_id, ordered_on, shipped_on, status, total
from orders
where ordered_on >= '2024-01-01';

create materialized view archived_orders as
select order_id, customer_id, ordered_on, status, total
from orders
where ordered_on < '2024-01-01';

create materialized view shipped_lines as
select l.order_id, l.line_no, l.product_id, l.quantity, l.unit_price, o.customer_id, o.ordered_on
from order_line l join orders o on o.order_id = l.order_id
where o.status = 'shipped';

create materialized view refunded_lines as
select f.refund_id, f.order_id, f.line_no, f.refunded_on, f.reason, f.amount, l.product_id
from refund f join order_line l on l.order_id = f.order_id and l.line_no = f.line_no;

create materialized view last_activity as
select customer_id, max(updated_at) as last_update
from orders
group by customer_id;

create materialized view discounted_products as
select distinct product_id
from order_line
where discount > 0;

-- A filter on one view.
-- expect: synthesized
select order_id, total from orders where ordered_on between '2024-06-01' and '2024-06-30';

-- The foreign key shows that the join in the view lost no store.
-- expect: synthesized
select store_id, store_name from store where closed_on is null;

-- An inner join out of a left join.
-- expect: synthesized
select p.sku, s.supplier_name
from product p join supplier s using (supplier_id)
where s.country = 'DE' and not p.discontinued;

-- The padding of the left join marks the products without a supplier.
-- expect: synthesized
select sku, product_name from product where supplier_id is null;

-- Two vertical slices, joined on the key.
-- expect: synthesized
select email, credit_limit from customer where segment = 'business' and credit_limit >= 5000.00;

-- Two horizontal slices, which cover the table because the date is never null.
-- expect: synthesized
select order_id, customer_id, total from orders where total > 999.99;

-- expect: synthesized
select c.customer_id, c.email
from customer c
where c.newsletter and not exists (select 1 from orders o where o.customer_id = c.customer_id);

-- expect: synthesized
select c.last_name, p.product_name, l.quantity * l.unit_price as revenue
from orders o
join customer c on c.customer_id = o.customer_id
join order_line l on l.order_id = o.order_id
join product p on p.product_id = l.product_id
where o.status = 'shipped' and p.category = 'garden';

-- expect: synthesized
select o.order_id, s.store_name
from orders o left join store s on s.store_id = o.store_id
where o.ordered_on >= '2025-01-01';

-- expect: synthesized
select distinct p.sku
from refund f
join order_line l using (order_id, line_no)
join product p using (product_id)
where f.reason in ('damaged', 'faulty');

-- expect: synthesized
select product_id from product where not discontinued
except
select product_id from order_line where discount > 0;

-- expect: synthesized
select customer_id, max(updated_at) as last_update
from orders
group by customer_id
having max(updated_at) < '2024-01-01 00:00:00';

-- expect: synthesized
select category, min(list_price) as cheapest from product group by category;

-- Web orders have no store, which makes this NOT IN empty as soon as there is one.
-- expect: synthesized
select store_name
from store
where store_id not in (select store_id from orders where ordered_on >= '2024-01-01');

-- expect: synthesized
with pending as (select * from orders where status not in ('shipped', 'cancelled'))
select order_id, case when total >= 500 then 'large' else 'small' end as size
from pending
where ordered_on > '2023-12-31';

-- The archive has lost the store.
-- expect: refuted
select order_id, store_id from orders where ordered_on >= '2023-12-01';

-- A supplier with no product is in no view.
-- expect: refuted
select supplier_name from supplier where country = 'DE';

-- Only the lines of shipped orders are kept.
-- expect: refuted
select l.order_id, l.product_id
from order_line l join orders o using (order_id)
where o.status <> 'cancelled';

-- expect: refuted
select customer_id, min(updated_at) as first_update from orders group by customer_id;

-- A discount of zero is not above zero.
-- expect: refuted
select distinct product_id from order_line where discount is not null;
