-- Integers
select 7 / 2, -7 / 2, 7 % -3, -7 % 3, 2 + 3 * 4, - -2, +2, @ -2, 1 + null, -2147483648 % -1;
--> 3|-3|1|-1|14|2|2|2|NULL|0
select 6 & 3, 6 | 3, 6 # 3, ~6, 1 << 31, 1 << 32, 1::bigint << 32, -8 >> 1, 1::smallint << 15;
--> 2|7|5|-7|-2147483648|1|4294967296|-4|-32768
select abs(-5), mod(-7, 3), gcd(12, -18), gcd(0, 0), lcm(4, 6), factorial(0), factorial(25);
--> 5|-1|6|0|12|1|15511210043330985984000000
select 2147483647 + 1;
--> ERROR 22003 integer out of range
select -2147483648 / -1;
--> ERROR 22003 integer out of range
select 200::smallint * 200::smallint;
--> ERROR 22003 smallint out of range
select -9223372036854775807 - 2;
--> ERROR 22003 bigint out of range
select 4294967296 * 4294967296;
--> ERROR 22003 bigint out of range
select abs(-9223372036854775808);
--> ERROR 22003 bigint out of range
select lcm(2147483647, 2);
--> ERROR 22003 integer out of range
select 1 / 0;
--> ERROR 22012 division by zero
select 1 % 0;
--> ERROR 22012 division by zero
select factorial(-1);
--> ERROR 22003 factorial of a negative number is undefined
select factorial(100000);
--> ERROR 22003 value overflows numeric format

-- Numerics: the scale of a result is PostgreSQL's.
select 1.10 + 2.205, 1.10 * 2.0, 1 / 3.0, 10.0 / 4, 100000 / 3.0, 0.0001 / 7, 5.5 % 2, div(-7.5, 2), gcd(1.5, 0.25);
--> 3.305|2.200|0.33333333333333333333|2.5000000000000000|33333.333333333333|0.000014285714285714285714|1.5|-3|0.25
select round(2.5), round(-2.5), round(1.2345, 2), round(1.5, 3), round(1250, -2), round(5, 1), trunc(-1.99), trunc(1.99, 1);
--> 3|-3|1.23|1.500|1300|5.0|-1|1.9
select scale(round(1.5, 3000)), round(1.5, -2147483648), round(null, 1), round(1.5, null);
--> 3000|0|NULL|NULL
select ceil(-1.5), ceiling(1.01), floor(-1.5), sign(-0.1), abs(-1.50), scale(1.500), min_scale(1.500), trim_scale(100.00);
--> -1|2|-2|-1|1.50|3|1|100
select sqrt(2.0), exp(1.0), ln(10.0), log(1000.0), log10(2.0), log(2, 1024.0);
--> 1.414213562373095|2.7182818284590452|2.3025850929940457|3.0000000000000000|0.3010299956639812|10.0000000000000000
select 2.0 ^ 10, 2.0 ^ -2, power(2.0, 0.5), pow(-2.0, 3), 0.0 ^ 0, 1.05 ^ 30;
--> 1024.0000000000000000|0.2500000000000000|1.4142135623730950|-8.0000000000000000|1.0000000000000000|4.3219423751506620
select 1.0 / 0;
--> ERROR 22012 division by zero
select sqrt(-1.0);
--> ERROR 2201F cannot take square root of a negative number
select ln(0.0);
--> ERROR 2201E cannot take logarithm of zero
select log(1.0, 2.0);
--> ERROR 22012 division by zero
select 0.0 ^ -1;
--> ERROR 2201F zero raised to a negative power is undefined
select (-8.0) ^ 0.5;
--> ERROR 2201F a negative number raised to a non-integer power yields a complex result
select 2.5 ^ 1e40;
--> ERROR 22003 value overflows numeric format
select exp(1e4);
--> ERROR 22003 value overflows numeric format

-- Floats
select 1 / 4::float8, 2 ^ 10, 2 ^ 3 ^ 2, -2 ^ 2, |/ 16, ||/ 8, sqrt(2), cbrt(-8), exp(0), ln(1), log(100), pi();
--> 0.25|1024|64|4|4|2|1.4142135623730951|-2|1|0|2|3.141592653589793
select round(2.5::float8), round(3.5::float8), trunc(-1.9::float8), ceil(-0.5::float8), floor(5), sign(-2), abs(-1.5::real);
--> 2|4|-1|-0|5|-1|1.5
select 'inf'::float8 - 'inf', 'inf'::float8 + 1, 1 / 'inf'::float8, 'nan'::float8 / 0, 1 ^ 'nan'::float8;
--> NaN|Infinity|0|NaN|1
select random() between 0 and 1, random() <> random();
--> t|t
select 1e308::float8 * 10;
--> ERROR 22003 value out of range: overflow
select 1e-308::float8 * 1e-308::float8;
--> ERROR 22003 value out of range: underflow
select 3e38::real + 3e38::real;
--> ERROR 22003 value out of range: overflow
select 1::float8 / 0;
--> ERROR 22012 division by zero
select exp(1000);
--> ERROR 22003 value out of range: overflow
select ln(-1);
--> ERROR 2201E cannot take logarithm of a negative number
select round(1.5::float8, 1);
--> ERROR 42883 function round(double precision, integer) does not exist
select 5::float8 % 2;
--> ERROR 42883 operator does not exist: double precision % integer

-- Angles
select degrees(pi()), radians(180), sin(0), cos(0), tan(0), cot(0), asin(1), acos(1), atan(1), atan2(1, -1);
--> 180|3.141592653589793|0|1|0|Infinity|1.5707963267948966|0|0.7853981633974483|2.356194490192345
select sind(30), cosd(60), tand(45), tand(90), cotd(45), asind(0.5), acosd(0.5), atand(1), atan2d(-1, 0);
--> 0.5|0.5|1|Infinity|1|30|60|45|-90
select x, round(sinh(x)::numeric, 9), round(cosh(x)::numeric, 9), round(tanh(x)::numeric, 9), round(asinh(x)::numeric, 9),
    round(acosh(x + 1)::numeric, 9), round(atanh(x)::numeric, 9) from (values (0.5::float8)) t (x);
--> 0.5|0.521095305|1.127625965|0.462117157|0.481211825|0.962423650|0.549306144
select asin(2);
--> ERROR 22003 input is out of range
select sin('inf');
--> ERROR 22003 input is out of range
select acosh(0);
--> ERROR 22003 input is out of range

-- Buckets
select width_bucket(5.35, 0, 10, 5), width_bucket(-1, 0, 10, 5), width_bucket(10, 0, 10, 5), width_bucket(1, 10, 0, 5);
--> 3|0|6|5
select width_bucket(5, array[1, 5, 9]), width_bucket(0.5, array[1, 5]), width_bucket('c', array['a', 'b']);
--> 2|0|2
select width_bucket(1, 0, 10, 0);
--> ERROR 2201G count must be greater than zero
select width_bucket(1, 2, 2, 1);
--> ERROR 2201G lower bound cannot equal upper bound
select width_bucket(1, array[1, null]);
--> ERROR 22004 thresholds array must not contain NULLs

select num_nulls(1, null, 'a'), num_nonnulls(1, null, 'a');
--> 1|2
-- differs: PostgreSQL wraps around
select make_interval(2147483647);
--> ERROR 22008 interval out of range
