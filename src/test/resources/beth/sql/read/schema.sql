create table r (id int primary key, a int, b int, big bigint, small smallint, price numeric(8, 2), x double precision, f real, t text, v varchar(10), c char(4), d date, ts timestamp, ok boolean);
create table s (k int, a int, price numeric(6, 1), t text);
create table u (a bigint, z int, k int);
create table nothing_yet (a int);
insert into r values
  (1, 1, 2, 10, 1, 9.40, 0.5, 0.25, 'paid', 'paid', 'ab', '2020-01-05', '2020-01-05 10:30:00', true),
  (2, 1, null, 20, 2, 10.00, -1.5, 1.5, 'a%b', 'open', 'ab', '2020-02-29', '2020-03-01 00:00:00', false),
  (3, 2, 2, null, null, null, null, null, null, null, null, null, null, null),
  (4, null, 3, -7, 3, 9.99, 2.0, 2.0, 'open', 'ab', 'abcd', '2021-12-31', '2021-12-31 23:59:59', true),
  (5, 3, 0, 10, -2, -0.50, 7.25, -3.0, 'paid', 'x', 'x', '2020-01-05', '2019-06-01 12:00:00', false);
insert into s values (1, 1, 9.4, 'paid'), (1, 1, 9.4, 'paid'), (2, null, 10.0, 'x'), (3, 2, null, null), (4, 9, 0.5, 'open');
insert into u values (1, 100, 1), (9, 200, 5), (null, 300, 2), (7, null, 3);
