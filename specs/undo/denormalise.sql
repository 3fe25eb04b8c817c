-- A left join keeps the teams without players.
-- expect: synthesized
create table teams (id int primary key, name text not null);
create table players (id int primary key, team int not null references teams);
-- migration
create table roster as select t.id as team, t.name, p.id as player from teams t left join players p on p.team = t.id;
drop table players, teams;
