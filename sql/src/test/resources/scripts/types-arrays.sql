select array[1, null, 3], '{ 1 , 2 }'::int[], '{}'::text[], array[]::date[], '[1:2]={t,f}'::bool[], array[1, 2.5];
--> {1,NULL,3}|{1,2}|{}|{}|{t,f}|{1,2.5}
select array['a b', '', 'null', null, 'x,y', 'q"\', '{}', 'é'], '{"NULL",NULL,a\,b, c d }'::text[];
--> {"a b","","null",NULL,"x,y","q\"\\","{}",é}|{"NULL",NULL,"a,b","c d"}
select array['\x01'::bytea], array[timestamp '2024-01-01'], array['{"a":1}'::jsonb], array[interval '1 day'];
--> {"\\x01"}|{"2024-01-01 00:00:00"}|{"{\"a\": 1}"}|{"1 day"}
select pg_typeof(array[1, 2::bigint]), pg_typeof(array['a']), pg_typeof('{}'::int array), pg_typeof('{}'::varchar(2)[5]);
--> bigint[]|text[]|integer[]|character varying[]
select array[1.5, 2.5]::int[], '{abc}'::varchar(2)[], array['1']::int[], array[1, 2]::text;
--> {2,3}|{ab}|{1}|{1,2}
select array[1, 2] < array[1, 3], array[1] < array[1, 0], array[1, null] = array[1, null], array[1, null] > array[1, 9];
--> t|t|t|t
select array[];
--> ERROR 42P18 cannot determine type of empty array
select array[1, true];
--> ERROR 42804 ARRAY types integer and boolean cannot be matched
select array[1, 'a'];
--> ERROR 22P02 invalid input syntax for type integer: "a"
select '1,2'::int[];
--> ERROR 22P02 malformed array literal: "1,2"
select '{1,2'::int[];
--> ERROR 22P02 malformed array literal: "{1,2"
select '{1,,2}'::int[];
--> ERROR 22P02 malformed array literal: "{1,,2}"
select '{1} x'::int[];
--> ERROR 22P02 malformed array literal: "{1} x"

create table a (k int[] primary key, tags varchar(3)[]);
insert into a values ('{1,2}', array['a', null]), ('{}', '{}'), ('{1}', null), ('{null}', '{abc}');
select * from a order by k;
--> {}|{}
--> {1}|NULL
--> {1,2}|{a,NULL}
--> {NULL}|{abc}
insert into a values ('{9}', '{abcd}');
--> ERROR 22001 value too long for type character varying(3)

-- differs: an array has one dimension
select '{{1},{2}}'::int[];
--> ERROR 0A000 more than one dimension
-- differs: an array has one dimension
select array[array[1]];
--> ERROR 0A000
-- differs: an array starts at 1
select '[0:1]={1,2}'::int[];
--> ERROR 0A000 lower bound
