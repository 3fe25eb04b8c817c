-- expect: synthesized
create table dept (deptno int primary key, name varchar(20) not null, loc varchar(20));
create table emp (empid int primary key, deptno int references dept, name varchar(20) not null, salary decimal(10,2), commission int, mgr int, hired date, active boolean);
create table dep (empid int not null, name varchar(20), age int);
create materialized view v1 as select d.deptno, d.name as dname, e.empid, e.name, e.salary, e.hired from dept d left join emp e on e.deptno = d.deptno;
create materialized view v2 as select e.empid, e.deptno, p.name as child, p.age from emp e left join dep p on p.empid = e.empid;
create materialized view v3 as select deptno, hired, min(salary) as lo, max(salary) as hi from emp group by deptno, hired;
create materialized view v4 as select e.empid, m.empid as boss, m.name as bossname, e.active from emp e join emp m on e.mgr = m.empid;
select max(salary) as hi from emp;
