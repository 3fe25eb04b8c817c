create materialized view shipping_days as
select l_shipdate as shipped, l_returnflag as flag, l_linestatus as status, l_shipmode as carrier,
  count(*) as n, sum(l_quantity) as quantity, sum(l_extendedprice) as gross,
  sum(l_extendedprice * (1 - l_discount)) as net, sum(l_discount) as discounts
from lineitem group by l_shipdate, l_returnflag, l_linestatus, l_shipmode;

create materialized view supplier_months as
select l_suppkey as supplier, date_trunc('month', l_shipdate) as shipped,
  count(*) as n, sum(l_extendedprice * (1 - l_discount)) as net
from lineitem group by l_suppkey, date_trunc('month', l_shipdate);

create materialized view part_totals as
select l_partkey as part, count(*) as n, sum(l_quantity) as quantity, max(l_shipdate) as latest
from lineitem group by l_partkey;

create materialized view order_days as
select o_orderdate as ordered, o_orderpriority as priority, o_orderstatus as status,
  count(*) as n, sum(o_totalprice) as total, max(o_totalprice) as largest
from orders group by o_orderdate, o_orderpriority, o_orderstatus;

create materialized view customer_years as
select o_custkey as customer, extract(year from o_orderdate) as yr,
  count(*) as n, sum(o_totalprice) as total
from orders group by o_custkey, extract(year from o_orderdate);

create materialized view market as
select c_nationkey as nation, c_mktsegment as segment, p_brand as brand,
  extract(year from o_orderdate) as yr,
  count(*) as n, sum(l_extendedprice * (1 - l_discount)) as net
from lineitem
join orders on o_orderkey = l_orderkey
join customer on c_custkey = o_custkey
join part on p_partkey = l_partkey
group by c_nationkey, c_mktsegment, p_brand, extract(year from o_orderdate);
