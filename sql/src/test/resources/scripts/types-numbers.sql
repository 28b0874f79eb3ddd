-- Booleans
select true, false, 't'::bool, ' YES '::bool, 'on'::boolean, '1'::bool, 'of'::bool, 'n'::bool, '0'::bool, null::bool;
--> t|f|t|t|t|t|f|f|f|NULL
select true::text, true::int, 0::bool, (-3)::bool, false < true, 'is ' || true;
--> true|1|f|t|t|is true
select 'o'::bool;
--> ERROR 22P02 invalid input syntax for type boolean: "o"
select 1::bigint::bool;
--> ERROR 42846 cannot cast type bigint to boolean

-- Integers: a literal has the smallest of integer, bigint and numeric that holds it.
select pg_typeof(2147483647), pg_typeof(-2147483648), pg_typeof(2147483648), pg_typeof(-9223372036854775808);
--> integer|integer|bigint|bigint
select pg_typeof(9223372036854775808), pg_typeof(1.0), pg_typeof(1e3), 1e3, .5, 5., 1.5e-3, 007;
--> numeric|numeric|numeric|1000|0.5|5|0.0015|7
select '-32768'::smallint, ' +32767 '::int2, '-2147483648'::int, '9223372036854775807'::int8;
--> -32768|32767|-2147483648|9223372036854775807
select '32768'::smallint;
--> ERROR 22003 value "32768" is out of range for type smallint
select '2147483648'::int;
--> ERROR 22003 value "2147483648" is out of range for type integer
select '-9223372036854775809'::bigint;
--> ERROR 22003 value "-9223372036854775809" is out of range for type bigint
select '1.0'::int;
--> ERROR 22P02 invalid input syntax for type integer: "1.0"
select ''::int;
--> ERROR 22P02 invalid input syntax for type integer: ""
select '1 2'::int;
--> ERROR 22P02 invalid input syntax for type integer: "1 2"
select 32768::smallint;
--> ERROR 22003 smallint out of range
select 2147483648::int;
--> ERROR 22003 integer out of range
select 9223372036854775807.5::bigint;
--> ERROR 22003 bigint out of range

-- A numeric's half rounds away from zero, a float's to the even neighbour.
select 0.5::int, 1.5::int, 2.5::int, (-2.5)::int, 0.5::float8::int, 1.5::float8::int, 2.5::real::int;
--> 1|2|3|-3|0|2|2
select 'NaN'::float8::int;
--> ERROR 22003 integer out of range
select 1e19::float8::bigint;
--> ERROR 22003 bigint out of range

-- Numerics keep their scale.
select 1.50, '  -0.00 '::numeric, '1e-5'::decimal, '12e2'::numeric, 1.0 = 1.00;
--> 1.50|0.00|0.00001|1200|t
select 1.005::numeric(5, 2), 1::numeric(5, 2), 999.994::numeric(5, 2), 1.5::numeric(3), 1250::numeric(2, -2);
--> 1.01|1.00|999.99|2|1300
select 0.00123::numeric(2, 4);
--> 0.0012
select 999.995::numeric(5, 2);
--> ERROR 22003 numeric field overflow
select 0.01::numeric(2, 4);
--> ERROR 22003 numeric field overflow
select length('1e131071'::numeric::text), scale('1e-16383'::numeric);
--> 131072|16383
select '1e131072'::numeric;
--> ERROR 22003 value overflows numeric format
select '1e-16384'::numeric;
--> ERROR 22003 value overflows numeric format
select '1,5'::numeric;
--> ERROR 22P02 invalid input syntax for type numeric: "1,5"
select 1::numeric(0);
--> ERROR 22023 NUMERIC precision 0 must be between 1 and 1000
select 1::numeric(1001);
--> ERROR 22023 NUMERIC precision 1001 must be between 1 and 1000
select 1::numeric(5, 1001);
--> ERROR 22023 NUMERIC scale 1001 must be between -1000 and 1000
-- differs: a numeric is always finite
select 'NaN'::numeric;
--> ERROR 0A000 NaN or infinity as a numeric
-- differs: a numeric is always finite
select 'Infinity'::float8::numeric;
--> ERROR 0A000 NaN or infinity as a numeric

-- Floats print the fewest digits that read back as the same value.
select 0.1::real, 0.1::real::float8, 0.1::float8 + 0.2, 1e14::float8, 1e15::float8, 0.0001::float8, 0.00001::float8;
--> 0.1|0.10000000149011612|0.30000000000000004|100000000000000|1e+15|0.0001|1e-05
select 100000::real, 1000000::real, 16777217::real, 1e23::float8, '-0'::float8, '5e-324'::float8, '1.4e-45'::real;
--> 100000|1e+06|1.6777216e+07|9.999999999999999e+22|-0|5e-324|1e-45
select '1.7976931348623157e308'::float8, '3.4028235e38'::real, 'nan'::real, '-inf'::float8, 'Infinity'::real;
--> 1.7976931348623157e+308|3.4028235e+38|NaN|-Infinity|Infinity
select 'NaN'::float8 = 'NaN', 'NaN'::float8 > 'Infinity', '-0'::float8 = 0, 0.1::real = 0.1, 0.5::real = 0.5;
--> t|t|t|f|t
select (1 / 3::float8)::numeric, (1 / 3::real)::real::numeric, 1e20::float8::numeric;
--> 0.333333333333333|0.333333|100000000000000000000
select pg_typeof(1::float), pg_typeof(1::float(24)), pg_typeof(1::float(25)), pg_typeof(1::double precision);
--> double precision|real|double precision|double precision
select '1e309'::float8;
--> ERROR 22003 "1e309" is out of range for type double precision
select '1e-400'::float8;
--> ERROR 22003 "1e-400" is out of range for type double precision
select '1e39'::real;
--> ERROR 22003 "1e39" is out of range for type real
select 1e39::float8::real;
--> ERROR 22003 value out of range: overflow
select 1e-50::float8::real;
--> ERROR 22003 value out of range: underflow
select '1f'::real;
--> ERROR 22P02 invalid input syntax for type real: "1f"
select 1::float(54);
--> ERROR 22023 precision for type float must be less than 54 bits

-- The bounds survive a table and its index.
create table n (s smallint, i int, b bigint, d numeric, r real, f float8, t boolean);
create index on n (d);
insert into n values
    (-32768, -2147483648, -9223372036854775808, -12345678901234567890.120, '-inf', '-0', false),
    (32767, 2147483647, 9223372036854775807, 0.000000000000000000001, 'nan', 1e308, true),
    (1.5, 2.5::float8, '3', 4, 5, 6.5, 'y');
select * from n order by d;
--> -32768|-2147483648|-9223372036854775808|-12345678901234567890.120|-Infinity|-0|f
--> 32767|2147483647|9223372036854775807|0.000000000000000000001|NaN|1e+308|t
--> 2|2|3|4|5|6.5|t
insert into n (s) values (32768);
--> ERROR 22003 smallint out of range
insert into n (i) values (true);
--> ERROR 42804 column "i" is of type integer but expression is of type boolean
insert into n (t) values (1);
--> ERROR 42804 column "t" is of type boolean but expression is of type integer
