set timezone = 'America/New_York';

-- Dates to text
create view v as select timestamptz '2021-01-03 16:05:06.789012' as t;
select to_char(t, 'YYYY-MM-DD"T"HH24:MI:SS.MS'), to_char(t, 'HH12:MI AM, hh p.m.'), to_char(t, 'US FF2 SSSS') from v;
--> 2021-01-03T16:05:06.789|04:05 PM, 04 p.m.|789012 78 57906
select to_char(t, 'Day|DY|Month|mon|'), to_char(t, 'FMDay, FMMonth FMDDth'), to_char(t, 'Y,YYY YY CC AD Q RM|J') from v;
--> Sunday   |SUN|January  |jan||Sunday, January 3rd|2,021 21 21 AD 1 I   |2459218
select to_char(t, 'IYYY-IW-ID IDDD'), to_char(t, 'DDD D W WW'), to_char(t, 'TZ tz OF TZH:TZM'), to_char(t, '') from v;
--> 2020-53-7 371|003 1 1 01|EST est -05 -05:00|NULL
select to_char(date '0044-03-15 BC', 'YYYY BC'), to_char(time '04:05', 'HH24"h"MI'), to_char(date 'infinity', 'YYYY');
--> 0044 BC|04h05|NULL
select to_char(interval '1 year 2 mons 3 days 100:05', 'YY MM DD HH24:MI');
--> 01 02 03 100:05
select to_char(interval '1 day', 'Day');
--> ERROR 22007 invalid format specification for an interval value
-- differs: PostgreSQL prints a meaningless week
select to_char(interval '1 day', 'IW');
--> ERROR 22007

-- Text to dates
select to_date('08 Jan 2024', 'DD Mon YYYY'), to_date('20240108', 'YYYYMMDD'), to_date('2024/1/8', 'YYYY-MM-DD');
--> 2024-01-08|2024-01-08|2024-01-08
select to_date('69', 'YY'), to_date('70', 'YY'), to_date('2024 060', 'YYYY DDD'), to_date('2020-53-7', 'IYYY-IW-ID');
--> 2069-01-01|1970-01-01|2024-02-29|2021-01-03
select to_timestamp('2024-01-08 4:05 pm', 'YYYY-MM-DD HH12:MI AM'), to_timestamp('2024 12.3', 'YYYY SS.MS');
--> 2024-01-08 16:05:00-05|2024-01-01 00:00:12.3-05
select to_timestamp('2024-01-08 04:05 -03:30', 'YYYY-MM-DD HH24:MI TZH:TZM');
--> 2024-01-08 02:35:00-05
select to_date('2023-02-29', 'YYYY-MM-DD');
--> ERROR 22008 date/time field value out of range: "2023-02-29"
select to_date('2024-xx', 'YYYY-MM');
--> ERROR 22007 invalid value "xx" for "MM"
select to_date('Foo', 'Mon');
--> ERROR 22007 invalid value "Foo" for "Mon"
select to_date('2024 01 01', 'YYYY IW DD');
--> ERROR 22007 invalid combination of date conventions
select to_timestamp('13', 'HH12');
--> ERROR 22007 hour "13" is invalid for the 12-hour clock
select to_timestamp('EST', 'TZ');
--> ERROR 0A000 formatting field "TZ" is only supported in to_char

-- Numbers to text
select to_char(1234.567, '9,999.99'), to_char(-1234.5, 'FM9G999D00'), to_char(5, '000'), to_char(0.5, '9.99'), to_char(0.5, 'FM0.99');
-->  1,234.57|-1,234.50| 005|  .50|0.5
select to_char(-5, 'S99'), to_char(5, '99S'), to_char(-5, '99MI'), to_char(-5, '99PR'), to_char(5, 'SG99'), to_char(5, 'PL9');
-->  -5| 5+| 5-| <5>|+ 5|+ 5
select to_char(1000, '99'), to_char(22, 'FM99th'), to_char(1994, 'FMRN'), to_char(12.34, '99V9'), to_char(0.00123, '9.9EEEE');
-->  ##|22nd|MCMXCIV| 123| 1.2e-03
select to_char(0.125::float8, '0.99'), to_char(0.125, '0.99'), to_char(5, '"No."9'), to_char(null::int, '9');
-->  0.12| 0.13|No. 5|NULL
select to_char(1, '9.9.9');
--> ERROR 42601 multiple decimal points
select to_char(1, 'S9MI');
--> ERROR 42601
-- differs: PostgreSQL drops what follows a point without decimals
select to_char(-2, '9.MI');
--> 2-

-- Text to numbers
select to_number('12,454.8-', '99G999D9S'), to_number('$1,234.50', 'L9,999.99'), to_number('<5>', '9PR'), to_number('1.239', '9.99');
--> -12454.8|1234.50|-5|1.23
select to_number('abc', '999');
--> ERROR 22P02
