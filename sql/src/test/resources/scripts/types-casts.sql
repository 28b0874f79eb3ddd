-- Operands meet in the wider type.
select pg_typeof(1::int2 + 1::int2), pg_typeof(1::int2 + 1), pg_typeof(1 + 1::int8), pg_typeof(1 + 1.0);
--> smallint|integer|bigint|numeric
select pg_typeof(1::real + 1::real), pg_typeof(1::real + 1), pg_typeof(1.0 + 1::real), pg_typeof(2 ^ 2), pg_typeof(2.0 ^ 2);
--> real|double precision|double precision|double precision|numeric
select pg_typeof(coalesce(1, 1::real)), pg_typeof(coalesce(current_date, now())), pg_typeof(coalesce('a'::varchar, 'b'));
--> real|timestamp with time zone|character varying
select 9007199254740993 = 9007199254740992.0, 9007199254740993 = 9007199254740992::float8;
--> f|t
select coalesce(1, 'a'::text);
--> ERROR 42804 COALESCE types integer and text cannot be matched

-- A literal takes the type that its place asks for; a text does not.
select 1 + '2', '1.5' * 2.0, date '2024-01-01' < '2024-01-02', 'yes' and true, round('2.5'), abs('-1');
--> 3|3.00|t|t|2|1
select 1 + '2'::text;
--> ERROR 42883 operator does not exist: integer + text
select 1 = '1'::text;
--> ERROR 42883 operator does not exist: integer = text
select '1' + '2';
--> ERROR 42725 operator is not unique: unknown + unknown
select 1 + '1.5';
--> ERROR 22P02 invalid input syntax for type integer: "1.5"
select length(123);
--> ERROR 42883 function length(integer) does not exist
select date '2024-01-01' + '1';
--> ERROR 42725 operator is not unique: date + unknown

-- Everything converts to text and back.
select 1.50::text::numeric, 1e30::float8::text, date '2024-01-01'::varchar::date, interval '1 day'::char(9)::interval;
--> 1.50|1e+30|2024-01-01|1 day
select cast('1' as integer), integer '1', numeric(3, 1) '1.25', double precision '1', '1'::pg_catalog.int4, -1::text::int;
--> 1|1|1.3|1|1|-1
select null::int::text::date, cast(null as json);
--> NULL|NULL
select date '2024-01-01'::int;
--> ERROR 42846 cannot cast type date to integer
select 1::interval;
--> ERROR 42846 cannot cast type integer to interval
select 1.0::bool;
--> ERROR 42846 cannot cast type numeric to boolean

-- A type's name as a function
select date(timestamp '2024-01-08 04:05'), date('2024-01-08'), text(1.50), int4(2.5), int8('7'), float8(1) / 4, bool(1);
--> 2024-01-08|2024-01-08|1.50|3|7|0.25|t
select jsonb('{"a":  1}'), int2(null), timestamptz(date '2024-01-08') = date '2024-01-08';
--> {"a": 1}|NULL|t
select date(1);
--> ERROR 42883 function date(integer) does not exist

select 1::intger;
--> ERROR 42704 type "intger" does not exist
-- differs: PostgreSQL has more types
select '1'::money;
--> ERROR 0A000 type money is not supported
-- differs: PostgreSQL has more types
select B'101';
--> ERROR 0A000 a bit string is not supported
