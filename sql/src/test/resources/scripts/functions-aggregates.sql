create table t (k int primary key, i int, b bigint, n numeric, f float8, s text, y boolean, v interval);
insert into t values
    (1, 2147483647, 9223372036854775807, 1.5, 1, 'b', true, '1 day'),
    (2, 2147483647, 9223372036854775807, 2.25, 2, 'a', false, '2 hours'),
    (3, 4, 1, 6, 6, 'a', true, '1 mon'),
    (4, null, null, null, null, null, null, null);

-- Sums widen, and so do not overflow.
select count(*), count(i), sum(i), sum(b), sum(n), sum(f), sum(f::real), sum(v) from t;
--> 4|3|4294967298|18446744073709551615|9.75|9|9|1 mon 1 day 02:00:00
select avg(i), avg(b), avg(n), avg(f), avg(v) from t;
--> 1431655766.00000000|6148914691236517205|3.2500000000000000|3|10 days 08:40:00
select pg_typeof(sum(i)), pg_typeof(sum(b)), pg_typeof(avg(i)), pg_typeof(sum(f::real)), pg_typeof(avg(f::real)) from t;
--> bigint|numeric|numeric|real|double precision
select min(i), max(n), min(s), max(v), max(array[k]), min(date '2024-01-01' + k), max(s::varchar(1)) from t;
--> 4|6|a|1 mon|{4}|2024-01-02|b
select bool_and(y), bool_or(y), every(k > 0), bit_and(i), bit_or(k), bit_xor(k) from t;
--> f|t|t|4|7|4
select sum(1e308::float8) from t;
--> ERROR 22003 value out of range: overflow
select sum(s) from t;
--> ERROR 42883 function sum(text) does not exist
select max(y) from t;
--> ERROR 42883 function max(boolean) does not exist

-- Of no rows, only a count is not NULL.
select count(*), sum(i), avg(f), min(s), bool_and(y), string_agg(s, ','), array_agg(i), json_agg(i), stddev(n) from t where false;
--> 0|NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL

-- Statistics
select variance(n), var_samp(k), var_pop(n), stddev(n), stddev_pop(k) from t;
--> 5.8125000000000000|1.6666666666666667|3.8750000000000000|2.4109126902482387|1.1180339887498948
select variance(f), var_pop(f), stddev_samp(f), corr(f, k), covar_pop(f, k), covar_samp(f, k) from t;
--> 7|4.666666666666667|2.6457513110645907|0.944911182523068|1.6666666666666667|2.5
select stddev(n), stddev_pop(n), corr(f, k) from t where k = 1;
--> NULL|0|NULL
select regr_count(f, k), regr_slope(f, k), regr_intercept(f, k), regr_r2(f, k), regr_avgx(f, k), regr_avgy(f, k) from t;
--> 3|2.5|-2|0.8928571428571429|2|3
select regr_count(1e308::float8, f), regr_sxx(f, k), regr_syy(f, k), regr_sxy(f, k) from t;
--> 3|2|14|5
select percentile_cont(0.75) within group (order by f), percentile_disc(0.75) within group (order by n),
    percentile_cont(array[0, 0.5, null]) within group (order by v), mode() within group (order by s) from t;
--> 4|6|{02:00:00,"1 day",NULL}|a
select percentile_cont(2) within group (order by f) from t;
--> ERROR 22003 percentile value 2 is not between 0 and 1

-- Collections
select string_agg(s, ', ' order by k), string_agg(distinct s, null order by s), string_agg(s::bytea, '\x00' order by k) from t;
--> b, a, a|ab|\x6200610061
select array_agg(n order by k desc), json_agg(s order by k), jsonb_agg(n order by k) from t;
--> {NULL,6,2.25,1.5}|["b", "a", "a", null]|[1.5, 2.25, 6, null]
select json_object_agg(s, k order by k), jsonb_object_agg(s, k order by k) from t where s is not null;
--> { "b" : 1, "a" : 2, "a" : 3 }|{"a": 3, "b": 1}
select jsonb_object_agg(s, k) from t;
--> ERROR 22023 field name must not be null
-- differs: an array has one dimension
select array_agg(array[k]) from t;
--> ERROR 0A000 more than one dimension
