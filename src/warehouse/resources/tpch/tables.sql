create table region (r_regionkey int primary key, r_name varchar(25) not null, r_comment varchar(152));
create table nation (
  n_nationkey int primary key, n_name varchar(25) not null, n_regionkey int not null,
  n_comment varchar(152));
create table part (
  p_partkey int primary key, p_name varchar(55) not null, p_mfgr varchar(25) not null,
  p_brand varchar(10) not null, p_type varchar(25) not null, p_size int not null,
  p_container varchar(10) not null, p_retailprice decimal(12, 2) not null, p_comment varchar(23));
create table supplier (
  s_suppkey int primary key, s_name varchar(25) not null, s_address varchar(40) not null,
  s_nationkey int not null, s_phone varchar(15) not null, s_acctbal decimal(12, 2) not null,
  s_comment varchar(101));
create table partsupp (
  ps_partkey int, ps_suppkey int, ps_availqty int not null, ps_supplycost decimal(12, 2) not null,
  ps_comment varchar(199), primary key (ps_partkey, ps_suppkey));
create table customer (
  c_custkey int primary key, c_name varchar(25) not null, c_address varchar(40) not null,
  c_nationkey int not null, c_phone varchar(15) not null, c_acctbal decimal(12, 2) not null,
  c_mktsegment varchar(10) not null, c_comment varchar(117));
create table orders (
  o_orderkey int primary key, o_custkey int not null, o_orderstatus varchar(1) not null,
  o_totalprice decimal(12, 2) not null, o_orderdate date not null,
  o_orderpriority varchar(15) not null, o_clerk varchar(15) not null, o_shippriority int not null,
  o_comment varchar(79));
create table lineitem (
  l_orderkey int, l_partkey int not null, l_suppkey int not null, l_linenumber int,
  l_quantity decimal(12, 2) not null, l_extendedprice decimal(12, 2) not null,
  l_discount decimal(12, 2) not null, l_tax decimal(12, 2) not null,
  l_returnflag varchar(1) not null, l_linestatus varchar(1) not null, l_shipdate date not null,
  l_commitdate date not null, l_receiptdate date not null, l_shipinstruct varchar(25) not null,
  l_shipmode varchar(10) not null, l_comment varchar(44), primary key (l_orderkey, l_linenumber));
