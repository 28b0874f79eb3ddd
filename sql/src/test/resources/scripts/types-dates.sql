set timezone = 'UTC';

-- Dates
select date '2024-01-08', date '1/8/2024', date 'January 8, 2024', date '08-Jan-24', date '20240108', date '2024.008';
--> 2024-01-08|2024-01-08|2024-01-08|2024-01-08|2024-01-08|2024-01-08
select date '1/8/69', date '1/8/70', date 'J2451187', date '0044-03-15 BC', date 'epoch', date '2024-01-08 23:59+09';
--> 2069-01-08|1970-01-08|1999-01-08|0044-03-15 BC|1970-01-01|2024-01-08
select date '4714-11-24 BC', date '5874897-12-31', date 'infinity', date '-infinity' < '4714-11-24 BC';
--> 4714-11-24 BC|5874897-12-31|infinity|t
select date 'today' = current_date, date 'tomorrow' - date 'yesterday', timestamptz 'now' = now();
--> t|2|t
select date '4714-11-23 BC';
--> ERROR 22008 date out of range: "4714-11-23 BC"
select date '5874898-01-01';
--> ERROR 22008 date out of range: "5874898-01-01"
select date '2023-02-29';
--> ERROR 22008 date/time field value out of range: "2023-02-29"
select date '0000-01-01';
--> ERROR 22008 date/time field value out of range: "0000-01-01"
select date '13/1/2024';
--> ERROR 22008 date/time field value out of range: "13/1/2024"
select date '2024-01';
--> ERROR 22007 invalid input syntax for type date: "2024-01"
select date 'soon';
--> ERROR 22007 invalid input syntax for type date: "soon"

-- Times
select time '04:05', time '4:05:06.789 PM', time '040506', time '12:00 AM', time '24:00', time '23:59:60', time '04:05+02';
--> 04:05:00|16:05:06.789|04:05:06|00:00:00|24:00:00|24:00:00|04:05:00
select time '00:00:00.0000015', '04:05:06.789'::time(1), '23:59:59.9'::time(0), time '2024-01-08 04:05';
--> 00:00:00.000002|04:05:06.8|24:00:00|04:05:00
select time '24:00:01';
--> ERROR 22008 date/time field value out of range: "24:00:01"
select time '13:00 PM';
--> ERROR 22008 date/time field value out of range: "13:00 PM"
select time '2024-01-08';
--> ERROR 22007 invalid input syntax for type time: "2024-01-08"
-- differs: there is no time with time zone
select '04:05+02'::timetz;
--> ERROR 0A000 type time with time zone is not supported

-- Timestamps
select timestamp '2024-01-08T04:05:06.123456', timestamp '2024-01-08 04:05+09', timestamp '2024-01-08 24:00';
--> 2024-01-08 04:05:06.123456|2024-01-08 04:05:00|2024-01-09 00:00:00
select timestamp 'Mon Jan 8 04:05:06 2024', '2024-12-31 23:59:59.5'::timestamp(0), '2024-01-08 0:0:0.1234567'::timestamp(9);
--> 2024-01-08 04:05:06|2025-01-01 00:00:00|2024-01-08 00:00:00.123457
select timestamp '4714-11-24 00:00 BC', timestamp '294276-12-31 23:59:59.999999', timestamp 'infinity';
--> 4714-11-24 00:00:00 BC|294276-12-31 23:59:59.999999|infinity
select timestamp '294277-01-01';
--> ERROR 22008 timestamp out of range: "294277-01-01"
select timestamp '2024-01-08 25:00';
--> ERROR 22008 date/time field value out of range: "2024-01-08 25:00"
select timestamptz '2024-01-08 04:05Z', timestamptz '2024-01-08 04:05-0530', timestamptz '2024-01-08 04:05 PST';
--> 2024-01-08 04:05:00+00|2024-01-08 09:35:00+00|2024-01-08 12:05:00+00
select timestamptz '2024-07-08 04:05 europe/paris', timestamp with time zone '2024-01-08 04:05 UTC+3';
--> 2024-07-08 02:05:00+00|2024-01-08 07:05:00+00
select timestamptz '2024-01-08 04:05+16';
--> ERROR 22009 time zone displacement out of range: "2024-01-08 04:05+16"
select timestamptz '2024-01-08 04:05 Mars/Olympus';
--> ERROR 22023 time zone "mars/olympus" not recognized
-- differs: letters around a number are not taken for a made-up zone with summer time
select timestamptz '2024-01-08 04:05 AB5CD';
--> ERROR 22023 not recognized

-- The session's zone; a skipped time, and a repeated one
set timezone = 'America/New_York';
select timestamptz '2024-07-01 12:00Z', timestamptz '2024-03-10 02:30', timestamptz '2024-11-03 01:30';
--> 2024-07-01 08:00:00-04|2024-03-10 03:30:00-04|2024-11-03 01:30:00-05
select timestamptz '1800-01-01 00:00Z', timestamptz '2024-01-01 02:00Z'::date, date '2024-07-01'::timestamptz;
--> 1799-12-31 19:03:58-04:56:02|2023-12-31|2024-07-01 00:00:00-04
select timestamptz '2024-01-01 02:00Z'::timestamp, timestamptz '2024-01-01 02:00Z'::time;
--> 2023-12-31 21:00:00|21:00:00
select date '2024-01-01' = timestamptz '2024-01-01 05:00Z', timestamp '2024-01-01 00:01' > date '2024-01-01';
--> t|t
set timezone = 'Asia/Kolkata';
select timestamptz '2024-01-01 00:00Z';
--> 2024-01-01 05:30:00+05:30
set timezone = 'UTC';
select date '5874897-12-31'::timestamp;
--> ERROR 22008 date out of range for timestamp
select date '2024-01-01'::time;
--> ERROR 42846 cannot cast type date to time without time zone
-- differs: PostgreSQL gives NULL
select timestamp 'infinity'::time;
--> ERROR 22008 cannot convert infinite timestamp to time

-- Intervals
select interval '1 year 2 months 3 days 4:05:06.7', interval '1 day ago', interval '-1 day 2 hours', interval '0';
--> 1 year 2 mons 3 days 04:05:06.7|-1 days|-1 days +02:00:00|00:00:00
select interval '1.5 years', interval '1.5 months', interval '1.5 weeks', interval '100 hours', interval '1d2h3m4s';
--> 1 year 6 mons|1 mon 15 days|10 days 12:00:00|100:00:00|1 day 02:03:04
select interval '1-2', interval '3 4:05', interval '5', interval 'P1Y2M3DT4H5M6.5S', interval 'P0001-02-03T04:05:06';
--> 1 year 2 mons|3 days 04:05:00|00:00:05|1 year 2 mons 3 days 04:05:06.5|1 year 2 mons 3 days 04:05:06
select interval '1' year, interval '90' minute, interval '1 2:03:04' day to hour, interval '1:02.55' minute to second(1);
--> 1 year|01:30:00|1 day 02:00:00|00:01:02.6
select '1 year 5 mons 3 days'::interval year, '1'::text::interval day, interval(0) '1.5 sec';
--> 1 year|00:00:00|00:00:02
select interval '1 mon' = '30 days', interval '1 day' = '24 hours', interval '1 year' < '361 days';
--> t|t|t
select time '04:05'::interval, interval '25:30'::time, interval '-1 hour'::time;
--> 04:05:00|01:30:00|23:00:00
select interval '178956970 years 7 months', interval '-2147483648 days', interval '2562047788 hours';
--> 178956970 years 7 mons|-2147483648 days|2562047788:00:00
select interval '178956971 years';
--> ERROR 22008 interval out of range
select interval '2147483648 days';
--> ERROR 22015 interval field value out of range: "2147483648 days"
select interval '1 day 2 days';
--> ERROR 22007 invalid input syntax for type interval: "1 day 2 days"
select interval '1 fortnight';
--> ERROR 22007 invalid input syntax for type interval: "1 fortnight"

-- The bounds survive a table and its index.
create table d (d date primary key, t time, s timestamp(3), z timestamptz, i interval);
insert into d values
    ('infinity', '24:00', 'infinity', '294276-12-31 23:59:59.999999Z', '178000000 years'),
    ('-infinity', '00:00', '4714-11-24 BC', '-infinity', '-1 mon +1 day -00:00:00.000001'),
    (timestamp '2024-02-29 23:00', '1:2:3.4', '2024-02-29 01:02:03.4567', date '2024-02-29', time '01:00');
select * from d order by d;
--> -infinity|00:00:00|4714-11-24 00:00:00 BC|-infinity|-1 mons +1 day -00:00:00.000001
--> 2024-02-29|01:02:03.4|2024-02-29 01:02:03.457|2024-02-29 00:00:00+00|01:00:00
--> infinity|24:00:00|infinity|294276-12-31 23:59:59.999999+00|178000000 years
insert into d (d) values (20240101);
--> ERROR 42804 column "d" is of type date but expression is of type integer
