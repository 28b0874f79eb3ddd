selec 1;
--> ERROR 42601 syntax error at or near "selec"
select 1 +;
--> ERROR 42601 syntax error at or near ";"
select * form t;
--> ERROR 42601 Perhaps you meant "FROM"
select * from t where;
--> ERROR 42601 syntax error at or near ";"
select (1, 2;
--> ERROR 42601 syntax error at or near ";"
select 1);
--> ERROR 42601 syntax error at or near ")"
select 1,, 2;
--> ERROR 42601 syntax error at or near ","
select 1 2;
--> ERROR 42601 syntax error at or near "2"
select a from select;
--> ERROR 42601 syntax error at or near "select"
select 1 < 2 < 3;
--> ERROR 42601 syntax error at or near "<"
select 1 limit 1 order by 1;
--> ERROR 42601 syntax error at or near "order"
select case when true then 1;
--> ERROR 42601 syntax error at or near ";"
select cast(1, int);
--> ERROR 42601 syntax error at or near ","
select (array[1])[];
--> ERROR 42601 syntax error at or near "]"
select 'a' 'b';
--> ERROR 42601 syntax error at or near "'b'"
select {1};
--> ERROR 42601 syntax error at or near "{"
select `a` from t;
--> ERROR 42601
insert into t values ();
--> ERROR 42601 syntax error at or near ")"
update t set a;
--> ERROR 42601 syntax error at or near ";"
delete t;
--> ERROR 42601 syntax error at or near "t"
create table t (a);
--> ERROR 42601 syntax error at or near ";"
create table t (a int,);
--> ERROR 42601 syntax error at or near ")"
create table order (a int);
--> ERROR 42601 syntax error at or near "order"
create table t (a int null not null);
--> ERROR 42601 conflicting NULL/NOT NULL declarations

-- Tokens
select 12abc;
--> ERROR 42601 trailing junk after numeric literal
select 0x1f;
--> ERROR 42601 trailing junk after numeric literal
select "";
--> ERROR 42601 zero-length delimited identifier at or near """"
select E'\u12';
--> ERROR 22025 invalid Unicode escape
select a.b.c.d.e;
--> ERROR 42601 improper qualified name

-- Calls
select lenght('a');
--> ERROR 42883 Perhaps you meant "length"
select abs(1, 2);
--> ERROR 42883 function abs(integer, integer) does not exist
select 1 +* 2;
--> ERROR 42883 operator does not exist: integer +* integer
select ifnull(1, 2);
--> ERROR 42883 Use coalesce

-- What PostgreSQL has and this dialect lacks is refused as such.
-- differs: not supported
select 1 group by rollup (1);
--> ERROR 0A000 ROLLUP is not supported
-- differs: not supported
create type mood as enum ('ok');
--> ERROR 0A000 CREATE TYPE is not supported
-- differs: not supported
select concat(variadic array[1]);
--> ERROR 0A000 VARIADIC is not supported
-- differs: only make_interval takes names
select make_date(year => 1, month => 1, day => 1);
--> ERROR 0A000 an argument given by name is not supported
