-- Each report is a name, a query over the tables, and a model-written rewriting of it.

-- returns
select l_returnflag, l_linestatus, sum(l_quantity) as quantity,
  sum(l_extendedprice * (1 - l_discount)) as net, avg(l_discount) as discount, count(*) as n
from lineitem where l_shipdate < date '1998-08-01'
group by l_returnflag, l_linestatus order by l_returnflag, l_linestatus;
select flag, status, sum(quantity), sum(net), sum(discounts) / sum(n), sum(n)
from shipping_days where shipped < date '1998-08-01' group by flag, status order by flag, status;

-- rebates by quarter
select date_trunc('quarter', l_shipdate) as quarter, sum(l_extendedprice * l_discount) as rebate
from lineitem group by 1;
select date_trunc('quarter', shipped), sum(gross - net) from shipping_days group by 1;

-- air against the rest
select extract(year from l_shipdate) as yr,
  sum(case when l_shipmode in ('AIR', 'REG AIR') then l_quantity else 0 end) as by_air,
  count(*) filter (where l_returnflag = 'R') as returned
from lineitem group by 1;
select extract(year from shipped),
  sum(case when carrier in ('AIR', 'REG AIR') then quantity else 0 end),
  sum(case when flag = 'R' then n else 0 end)
from shipping_days group by 1;

-- carriers with subtotals
select l_shipmode, l_returnflag, sum(l_extendedprice) as gross
from lineitem group by rollup (l_shipmode, l_returnflag);
select carrier, flag, sum(gross) from shipping_days group by rollup (carrier, flag);

-- best suppliers
select s_name, sum(l_extendedprice * (1 - l_discount)) as net
from lineitem join supplier on s_suppkey = l_suppkey
where l_shipdate >= date '1996-01-01' and l_shipdate < date '1996-07-01'
group by s_name order by net desc, s_name limit 10;
select s_name, sum(net) as net from supplier_months join supplier on s_suppkey = supplier
where shipped >= date '1996-01-01' and shipped < date '1996-07-01'
group by s_name order by net desc, s_name limit 10;

-- supply by region
select r_name, extract(year from l_shipdate) as yr, sum(l_extendedprice * (1 - l_discount)) as net
from lineitem, supplier, nation, region
where s_suppkey = l_suppkey and n_nationkey = s_nationkey and r_regionkey = n_regionkey
group by 1, 2;
select r_name, extract(year from shipped), sum(net) from supplier_months
join supplier on s_suppkey = supplier join nation on n_nationkey = s_nationkey
join region on r_regionkey = n_regionkey group by 1, 2;

-- active suppliers
select date_trunc('year', l_shipdate) as yr, count(distinct l_suppkey) as suppliers
from lineitem group by 1;
select date_trunc('year', shipped), count(distinct supplier) from supplier_months group by 1;

-- value at list price
select p_mfgr, sum(l_quantity * p_retailprice) as worth, max(l_shipdate) as latest
from lineitem join part on p_partkey = l_partkey where p_size <= 25 group by p_mfgr;
select p_mfgr, sum(quantity * p_retailprice), max(latest)
from part_totals join part on p_partkey = part_totals.part where p_size <= 25 group by p_mfgr;

-- slow parts
select l_partkey, avg(l_quantity) as quantity from lineitem group by l_partkey having count(*) < 18;
select part, quantity / n from part_totals where n < 18;

-- running total
select date_trunc('month', o_orderdate) as ordered,
  sum(sum(o_totalprice)) over (order by date_trunc('month', o_orderdate)) as so_far
from orders where o_orderstatus <> 'P' group by date_trunc('month', o_orderdate);
select date_trunc('month', ordered), sum(sum(total)) over (order by date_trunc('month', ordered))
from order_days where status <> 'P' group by date_trunc('month', ordered);

-- share of each priority
select o_orderpriority, sum(o_totalprice) / (select sum(o_totalprice) from orders) as share,
  max(o_totalprice) as largest
from orders group by o_orderpriority;
select priority, sum(total) / (select sum(total) from order_days), max(largest)
from order_days group by priority;

-- customers by their orders
select placed, count(*) as customers
from (
  select c_custkey, count(o_orderkey) as placed
  from customer left join orders on o_custkey = c_custkey group by c_custkey
) t group by placed;
select placed, count(*)
from (
  select c_custkey, coalesce(sum(n), 0) as placed
  from customer left join customer_years y on y.customer = c_custkey group by c_custkey
) t group by placed;

-- lapsed customers
select c_mktsegment, count(*) as customers from customer
where not exists (
  select 1 from orders where o_custkey = c_custkey and extract(year from o_orderdate) >= 1997)
group by c_mktsegment;
select c_mktsegment, count(*) from customer
where not exists (select 1 from customer_years y where y.customer = c_custkey and yr >= 1997)
group by c_mktsegment;

-- segments in Europe
select n_name, c_mktsegment, sum(l_extendedprice * (1 - l_discount)) as net
from lineitem
join orders on o_orderkey = l_orderkey
join customer on c_custkey = o_custkey
join nation on n_nationkey = c_nationkey
join region on r_regionkey = n_regionkey
where r_name = 'EUROPE' and o_orderdate >= date '1995-01-01' and o_orderdate < date '1997-01-01'
group by n_name, c_mktsegment;
select n_name, segment, sum(net) from market
join nation on n_nationkey = market.nation join region on r_regionkey = n_regionkey
where r_name = 'EUROPE' and yr in (1995, 1996) group by n_name, segment;

-- brands ranked
select extract(year from o_orderdate) as yr, p_brand,
  rank() over (
    partition by extract(year from o_orderdate)
    order by sum(l_extendedprice * (1 - l_discount)) desc) as place
from lineitem join orders on o_orderkey = l_orderkey join part on p_partkey = l_partkey
group by extract(year from o_orderdate), p_brand;
select yr, brand, rank() over (partition by yr order by sum(net) desc) from market group by yr, brand;

-- orders beside shipments
select o.ordered, o.n as orders, l.n as shipments
from (select o_orderdate as ordered, count(*) as n from orders group by 1) o
left join (select l_shipdate, count(*) as n from lineitem group by 1) l on l_shipdate = o.ordered;
select o.ordered, o.n, l.n
from (select ordered, sum(n) as n from order_days group by 1) o
left join (select shipped, sum(n) as n from shipping_days group by 1) l on shipped = o.ordered;
