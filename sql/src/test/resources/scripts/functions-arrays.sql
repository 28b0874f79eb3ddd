create view v as select array[10, 20, null, 20] as a;
select a[1], a[3], a[0], a[5], a[null], a[2:3], a[:2], a[4:], a[3:2], a[-5:1], a[:], a[null:1] from v;
--> 10|NULL|NULL|NULL|NULL|{20,NULL}|{10,20}|{20}|{}|{10}|{10,20,NULL,20}|NULL
select s.a from (select a[2:3] from v) s;
--> {20,NULL}
select cardinality(a), array_length(a, 1), array_length(a, 2), array_lower(a, 1), array_upper(a, 1), array_ndims(a), array_dims(a) from v;
--> 4|4|NULL|1|4|1|[1:4]
select cardinality('{}'::int[]), array_length('{}'::int[], 1), cardinality(null::int[]);
--> 0|NULL|NULL
select a || 1, 1.5 || a, a || a, a || null::int[], a || '{7}' from v;
--> {10,20,NULL,20,1}|{1.5,10,20,NULL,20}|{10,20,NULL,20,10,20,NULL,20}|{10,20,NULL,20}|{10,20,NULL,20,7}
select array_append(null, 1), array_prepend(null, array[1]), array_cat(array[1], array[2::bigint]), array_fill(7, array[2]);
--> {1}|{NULL,1}|{1,2}|{7,7}
select array_remove(a, 20), array_remove(a, null), array_replace(a, null, 0), trim_array(a, 3) from v;
--> {10,NULL}|{10,20,20}|{10,20,0,20}|{10}
select array_position(a, 20), array_position(a, 20, 3), array_position(a, null), array_position(a, 5), array_positions(a, 20) from v;
--> 2|4|3|NULL|{2,4}
select a @> '{20,10}', a @> '{null}', '{}' <@ a, a && '{1,10}', a && '{}' from v;
--> t|f|t|t|f
select 10 = any (a), 5 = any (a), 5 < all (a), 15 < all (a), 1 = any ('{}'::int[]), 1 = any (null::int[]) from v;
--> t|NULL|NULL|f|f|NULL
select array_to_string(a, ','), array_to_string(a, ',', '*'), array_to_string('{}'::int[], ',') from v;
--> 10,20,20|10,20,*,20|
select string_to_array('a,,b', ','), string_to_array('a,,b', ',', ''), string_to_array('ab', null), string_to_array('', ',');
--> {a,"",b}|{a,NULL,b}|{a,b}|{}
select trim_array(array[1], 2);
--> ERROR 2202E number of elements to trim must be between 0 and 1
select array[1] || true;
--> ERROR 42883 operator does not exist: integer[] || boolean
select array_fill(1, array[2000000000]);
--> ERROR 54000

-- Functions that return rows
select * from unnest(array['a', null]) with ordinality;
--> a|1
--> NULL|2
select * from unnest(array[1, 2], array['a']);
--> 1|a
--> 2|NULL
select count(*) from unnest(null::int[]);
--> 0
select generate_subscripts(array['a', 'b'], 1, true);
--> 2
--> 1
select * from string_to_table('a,,b', ',', '');
--> a
--> NULL
--> b
select array(select generate_series(1, 3)), array(select generate_series(5, 1, -2)), array(select generate_series(2, 1));
--> {1,2,3}|{5,3,1}|{}
select array(select generate_series(0, 1, 0.5)), array(select generate_series(1, null));
--> {0,0.5,1.0}|{}
select * from generate_series(9223372036854775806, 9223372036854775807);
--> 9223372036854775806
--> 9223372036854775807
select * from generate_series(timestamp '2024-01-31', '2024-03-31', '1 month');
--> 2024-01-31 00:00:00
--> 2024-02-29 00:00:00
--> 2024-03-29 00:00:00
select d::date from generate_series(date '2024-01-02', date '2024-01-01', '-1 day') d;
--> 2024-01-02
--> 2024-01-01
select * from generate_series(1, 2, 0);
--> ERROR 22023 step size cannot equal zero
