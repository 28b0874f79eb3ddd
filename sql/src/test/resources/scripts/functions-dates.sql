set timezone = 'UTC';

-- Arithmetic
select date '2024-02-28' + 2, 1 + date '2023-12-31', date '2024-03-01' - 1, date '2024-03-01' - date '2023-03-01';
--> 2024-03-01|2024-01-01|2024-02-29|366
select date '2024-01-31' + interval '1 month', date '2024-01-01' + time '04:05', date '2024-01-01' - interval '1 sec';
--> 2024-02-29 00:00:00|2024-01-01 04:05:00|2023-12-31 23:59:59
select time '23:00' + interval '2 hours', time '01:00' - time '02:30', time '00:00' - interval '1 day 1 min';
--> 01:00:00|-01:30:00|23:59:00
select timestamp '2024-03-01 01:00' - timestamp '2024-01-01 02:00', timestamp 'infinity' - interval '1 day';
--> 59 days 23:00:00|infinity
select interval '1 mon 1 day' * 1.5, interval '1 mon' / 7, -interval '1 day -1 hour', interval '1 day' - interval '1 hour';
--> 1 mon 16 days 12:00:00|4 days 06:51:25.6896|-1 days +01:00:00|1 day -01:00:00
select justify_hours('49 hours'), justify_days('65 days'), justify_interval('1 mon -1 hour');
--> 2 days 01:00:00|2 mons 5 days|29 days 23:00:00
select age(timestamp '2024-03-01', timestamp '1990-05-31 12:00'), age(date '2020-01-01', date '2021-02-03');
--> 33 years 9 mons 12:00:00|-1 years -1 mons -2 days
select age(current_date - 1), isfinite(date 'infinity'), isfinite(now()), isfinite(interval '1 day');
--> 1 day|f|t|t
select date '5874897-12-31' + 1;
--> ERROR 22008 date out of range
select timestamp '294276-12-31' + interval '1 day';
--> ERROR 22008 timestamp out of range
select date 'infinity' - date '2024-01-01';
--> ERROR 22008 cannot subtract infinite dates
select interval '2147483647 days' + interval '1 day';
--> ERROR 22008 interval out of range
select interval '1 day' / 0;
--> ERROR 22012 division by zero
select date '2024-01-01' + date '2024-01-01';
--> ERROR 42883 operator does not exist: date + date
-- differs: PostgreSQL gives a meaningless span
select age(timestamp 'infinity', timestamp '2024-01-01');
--> ERROR 22008

-- Fields
select f, date_part(f, d) from (values (timestamp '2021-01-03 04:05:06.789')) t (d), unnest(array[
    'millennium', 'century', 'decade', 'year', 'isoyear', 'quarter', 'month', 'week', 'day', 'doy', 'dow', 'isodow', 'hour',
    'minute', 'second', 'milliseconds', 'microseconds', 'epoch']) with ordinality u (f, n) order by n;
--> millennium|3
--> century|21
--> decade|202
--> year|2021
--> isoyear|2020
--> quarter|1
--> month|1
--> week|53
--> day|3
--> doy|3
--> dow|0
--> isodow|7
--> hour|4
--> minute|5
--> second|6.789
--> milliseconds|6789
--> microseconds|6789000
--> epoch|1609646706.789
select extract(second from time '04:05:06.5'), extract(epoch from date '1970-01-02'), extract(julian from date '2000-01-01');
--> 6.500000|86400|2451545
select extract(year from date '0001-01-01 BC'), extract(century from date '2000-12-31'), extract('DAY' from null::date);
--> -1|20|NULL
select extract(epoch from interval '1 year 1 day'), extract(hour from interval '100 hours'), extract(month from interval '14 mons');
--> 31644000.000000|100|2
select date_part('year', date 'infinity'), extract(month from date 'infinity');
--> Infinity|NULL
select extract(hour from date '2024-01-01');
--> ERROR 0A000 unit "hour" not supported for type date
select extract(fortnight from now());
--> ERROR 22023 unit "fortnight" not recognized for type timestamp with time zone
-- differs: a numeric is always finite
select extract(year from date 'infinity');
--> ERROR 0A000

-- Rounding down
select u, date_trunc(u, timestamp '2024-08-15 13:14:15.678') from unnest(array[
    'second', 'minute', 'hour', 'day', 'week', 'month', 'quarter', 'year', 'decade', 'century', 'millennium']) u order by 2, 1;
--> century|2001-01-01 00:00:00
--> millennium|2001-01-01 00:00:00
--> decade|2020-01-01 00:00:00
--> year|2024-01-01 00:00:00
--> quarter|2024-07-01 00:00:00
--> month|2024-08-01 00:00:00
--> week|2024-08-12 00:00:00
--> day|2024-08-15 00:00:00
--> hour|2024-08-15 13:00:00
--> minute|2024-08-15 13:14:00
--> second|2024-08-15 13:14:15
select date_trunc('month', date '2024-08-15'), date_trunc('hour', interval '1 day 2:30'), date_trunc('day', timestamp 'infinity');
--> 2024-08-01 00:00:00+00|1 day 02:00:00|infinity
select date_trunc('day', timestamptz '2024-08-15 01:00Z', 'America/New_York');
--> 2024-08-14 04:00:00+00
select date_bin('15 min', timestamp '2024-01-01 10:44', '2000-01-01'), date_bin('1 day', timestamp '1999-01-01 10:00', '2000-01-01');
--> 2024-01-01 10:30:00|1999-01-01 00:00:00
select date_trunc('dow', now());
--> ERROR 22023 unit "dow" not recognized for type timestamp with time zone
select date_bin('1 month', now(), now());
--> ERROR 0A000 timestamps cannot be binned into intervals containing months or years
select date_bin('0 sec', now(), now());
--> ERROR 22008 stride must be greater than zero

-- From numbers
select make_date(2024, 2, 29), make_date(-44, 3, 15), make_time(4, 5, 6.5), make_timestamp(2024, 1, 8, 4, 5, 6);
--> 2024-02-29|0044-03-15 BC|04:05:06.5|2024-01-08 04:05:06
select make_timestamptz(2024, 1, 8, 4, 5, 6), make_timestamptz(2024, 1, 8, 4, 5, 6, 'Asia/Tokyo'), to_timestamp(1700000000.5);
--> 2024-01-08 04:05:06+00|2024-01-07 19:05:06+00|2023-11-14 22:13:20.5+00
select make_interval(), make_interval(1, 2, 3, 4, 5, 6, 7.5), make_interval(days => 10), make_interval(1, secs => 2, hours => 3);
--> 00:00:00|1 year 2 mons 25 days 05:06:07.5|10 days|1 year 03:00:02
select make_date(2023, 2, 29);
--> ERROR 22008 date field value out of range: 2023-02-29
select make_time(25, 0, 0);
--> ERROR 22008 time field value out of range: 25:00:00
select to_timestamp(1e20);
--> ERROR 22008 timestamp out of range
select make_interval(day => 1);
--> ERROR 42883
select make_interval(1, years => 1);
--> ERROR 42883
select make_interval(days => 1, days => 2);
--> ERROR 42601 argument name "days" used more than once
select make_interval(days => 1, 2);
--> ERROR 42601 positional argument cannot follow named argument

select (date '2024-01-01', date '2024-02-01') overlaps (date '2024-01-31', interval '1 day'),
    (date '2024-01-01', date '2024-02-01') overlaps (date '2024-02-01', date '2024-03-01'),
    (time '01:00', null::time) overlaps (time '02:00', time '03:00');
--> t|f|NULL

-- Zones: a day follows the wall clock, and 24 hours do not.
select timestamptz '2024-07-01 12:00Z' at time zone 'Europe/Paris', timestamp '2024-07-01 12:00' at time zone 'PST';
--> 2024-07-01 14:00:00|2024-07-01 20:00:00+00
select timezone('+3', timestamptz '2024-07-01 12:00Z'), timestamptz '2024-07-01 12:00Z' at time zone interval '3 hours';
--> 2024-07-01 09:00:00|2024-07-01 15:00:00
select now() at time zone 'Mars';
--> ERROR 22023 time zone "Mars" not recognized
set timezone = 'America/New_York';
select t + interval '1 day', t + interval '24 hours', extract(timezone_hour from t) from (values (timestamptz '2024-03-09 12:00')) v (t);
--> 2024-03-10 12:00:00-04|2024-03-10 13:00:00-04|-5
select date_trunc('hour', timestamptz '2024-11-03 01:30-04'), date_trunc('day', timestamptz '2024-11-03 12:00');
--> 2024-11-03 01:00:00-04|2024-11-03 00:00:00-04

-- The clock
select now() = current_timestamp, now() = transaction_timestamp(), clock_timestamp() >= statement_timestamp();
--> t|t|t
select current_date = now()::date, localtimestamp = now()::timestamp, localtime = now()::time;
--> t|t|t
select current_timestamp(0) = now()::timestamptz(0), localtime(1) = now()::time(1);
--> t|t
-- differs: there is no time with time zone
select pg_typeof(current_time);
--> time without time zone
