-- json keeps its text; jsonb keeps the meaning.
select ' {"b":1, "a":[1.0, 1e2],"b":2}'::json, ' {"b":1, "a":[1.0, 1e2],"b":2}'::jsonb;
-->  {"b":1, "a":[1.0, 1e2],"b":2}|{"a": [1.0, 100], "b": 2}
select '{"bb":1, "c":2, "a":3, "":4}'::jsonb, '"\u00e9\ud83d\ude00\/\n\u0001"'::jsonb, '-0'::jsonb, 'null'::jsonb is null;
--> {"": 4, "a": 3, "c": 2, "bb": 1}|"é😀/\n\u0001"|0|f
select '"\u0000"'::json, '{"a":  1}'::json::jsonb::json;
--> "\u0000"|{"a": 1}
select '"\u0000"'::jsonb;
--> ERROR 22P05 unsupported Unicode escape sequence
select '"\ud83d"'::jsonb;
--> ERROR 22P02 invalid input syntax for type json
select ''::json;
--> ERROR 22P02 invalid input syntax for type json
select '{"a":1,}'::json;
--> ERROR 22P02 invalid input syntax for type json
select '[1] 2'::jsonb;
--> ERROR 22P02 invalid input syntax for type json
select '01'::jsonb;
--> ERROR 22P02 invalid input syntax for type json
select '{a:1}'::jsonb;
--> ERROR 22P02 invalid input syntax for type json
select 'NaN'::jsonb;
--> ERROR 22P02 invalid input syntax for type json

select '1.5'::jsonb::int, '1.50'::jsonb::numeric, '1e2'::jsonb::float8, 'true'::jsonb::bool, '"a"'::jsonb::text;
--> 2|1.50|100|t|"a"
select '"1"'::jsonb::int;
--> ERROR 22023 cannot cast jsonb string to type integer
select 'null'::jsonb::bool;
--> ERROR 22023 cannot cast jsonb null to type boolean
select '1'::json::int;
--> ERROR 42846 cannot cast type json to integer

-- Only jsonb has an order.
select '{"a":1,"b":2}'::jsonb = '{"b":2.0,"a":1}', '[1,2]'::jsonb = '[2,1]';
--> t|f
select '1'::json = '1'::json;
--> ERROR 42883 operator does not exist: json = json
create table j (b jsonb primary key, t json);
insert into j (b) values ('{}'), ('[0]'), ('[]'), ('true'), ('10'), ('9'), ('"a"'), ('null'), ('{"a":1}'), ('[0,0]'), ('[9]');
select b from j order by b;
--> []
--> null
--> "a"
--> 9
--> 10
--> true
--> [0]
--> [9]
--> [0, 0]
--> {}
--> {"a": 1}
insert into j (b) values ('9.0');
--> ERROR 23505 duplicate key value violates unique constraint "j_pkey"
select t from j order by t;
--> ERROR 42883 type json
insert into j (b) values ('1'::text);
--> ERROR 42804 column "b" is of type jsonb but expression is of type text

select length((repeat('[', 200) || repeat(']', 200))::jsonb::text);
--> 400
-- differs: the limit is 200 levels
select (repeat('[', 201) || repeat(']', 201))::jsonb;
--> ERROR 54001 JSON is nested more than 200 levels deep
-- differs: the limit is 200 levels
select jsonb_build_array((repeat('[', 200) || repeat(']', 200))::jsonb);
--> ERROR 54001 JSON is nested more than 200 levels deep
select repeat('{"a":', 1000000)::json;
--> ERROR 54001
