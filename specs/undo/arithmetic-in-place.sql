-- Signs, offsets, a prefix and a swap.
-- expect: synthesized
create table t (id int primary key, kind text not null, amount int, a int, b int, hidden boolean, path text);
-- migration
update t set amount = -amount where kind = 'debit';
update t set a = b, b = a, hidden = not hidden, path = '/files/' || path, id = id + 1000;
