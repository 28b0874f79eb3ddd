-- Names fold to lower case unless quoted, and most keywords may be names.
create table "Odd ""name""" (Value int, "Value" int, é$1 int, year int, data jsonb);
insert into "Odd ""name""" values (1, 2, 3, 4, '{"k":1}');
SeLeCt VALUE, "Value", é$1, t.year, data ? 'k' FROM "Odd ""name""" t;
--> 1|2|3|4|t
select 1 as from, 2 as "select", 3 value, 4 desc;
--> 1|2|3|4
select /* a /* nested */ comment */ 1 -- to the line's end
    + 2;
--> 3
select 'one '
    'string';
--> one string

-- Operators need no spaces.
select 1<-1, 2*-3, 1!=2, 1<>1, 1+-+-1, 1--1
    ;
--> f|-6|t|f|2|1

-- Precedence
select 2 + 3 * 4 ^ 2, 10 - 3 - 2, -2 ^ 2, 1 + 2 || 'a', 1 << 2 + 1, 6 & 3 | 8;
--> 50|5|4|3a|8|10
select true or true and false, not false and false, not 1 = 2, 1 = 1 is true, null is null = true, true = not false;
--> t|f|t|t|t|t
select 2 between 1 and 3 and false, 2 between symmetric 3 and 1, 1 + 1 in (2), 'a' || 'b' like 'ab', not 1 in (2);
--> f|t|t|t|t
select 1 isnull, 1 notnull, null is unknown, 1 is not distinct from 1.0, 1 operator(pg_catalog.+) 2, pg_catalog.abs(-1);
--> f|t|t|t|3|1
select -2147483648::bigint, (-2147483648)::int;
--> -2147483648|-2147483648
select -2147483648::int;
--> ERROR 22003 integer out of range

-- Parentheses may hold a term or a query.
select ((select 1) + 1), ((select 1) union (select 1)), (((2)));
--> 2|1|2
((select 1) union all (select 2)) order by 1 desc limit 1;
--> 2
