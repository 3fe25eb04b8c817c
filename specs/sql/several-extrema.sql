create table sale (id int primary key, region text, store int not null, price int, day date);
create materialized view by_store as
select region, store, min(price) as lo, max(price) as hi, max(day) as latest
from sale group by region, store;

-- expect: synthesized
-- reference: select region, min(lo) as lo, max(hi) as hi, max(latest) as latest from by_store group by region
select region, min(price) as lo, max(price) as hi, max(day) as latest from sale group by region;

-- expect: synthesized
-- reference: select store, hi - lo as spread from by_store where region = 'north'
select store, max(price) - min(price) as spread from sale where region = 'north' group by store;

-- expect: refuted
select region, min(price) as lo, max(price) as hi, min(day) as earliest from sale group by region;
