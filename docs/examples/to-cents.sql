alter table items alter column price type bigint using price * 100;
alter table items rename column price to cents;
