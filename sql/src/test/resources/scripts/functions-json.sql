create view v as select t::json as j, t::jsonb as b from (values ('{"a": {"b":[10, "x", null]}, "n":null, "s":"é\n"}')) x (t);

-- Parts
select j -> 'a', j -> 'a' -> 'b' -> 1, j -> 'a' -> 'b' ->> -2, j -> 'n', j ->> 'n', j ->> 's', j -> 'none', j -> 0 from v;
--> {"b":[10, "x", null]}|"x"|x|null|NULL|é\n|NULL|NULL
select b -> 'a', b -> 'a' -> 'b' -> 1, b -> 'a' -> 'b' ->> -2, b -> 'n', b ->> 'n', b ->> 's', b -> 'none', b -> 0 from v;
--> {"b": [10, "x", null]}|"x"|x|null|NULL|é\n|NULL|NULL
select j #> '{a,b,0}', j #>> '{a,b,1}', j #> '{a,b,9}', b #> '{a,b,-1}', b #>> array['a', 'b'], b #> '{a,null}' from v;
--> 10|x|NULL|null|[10, "x", null]|NULL
select json_extract_path(j, 'a', 'b'), jsonb_extract_path_text(b, 'a', 'b', '1'), b['a']['b'][0], b['none'] from v;
--> [10, "x", null]|x|10|NULL
select json_extract_path_text(j, 's'), jsonb_extract_path(b, 'n'), '"a"'::jsonb #>> '{}', '{"a":1,"a":2}'::json -> 'a' from v;
--> é\n|null|a|2
select json_typeof(j), jsonb_typeof(b -> 'n'), jsonb_typeof('1'), json_typeof('"a"'), jsonb_typeof('[]'), json_typeof('true') from v;
--> object|null|number|string|array|boolean
select json_array_length('[1,[2,3]]'), jsonb_array_length('[]');
--> 2|0
select jsonb_array_length('{}');
--> ERROR 22023
select '{}'::text -> 'a';
--> ERROR 42883 operator does not exist: text -> unknown

-- Searching
select b @> '{"a":{"b":["x"]}}', b @> '{"b":[]}', '[1,2]'::jsonb @> '1', '{"n":null}' <@ b, jsonb_contains(b, '{}') from v;
--> t|f|t|t|t
select b ? 'n', b ? 'b', b ?| array['x', 's'], b ?& '{a,x}', (b -> 'a') ? 'b', '["a"]'::jsonb ? 'a', null ? 'a' from v;
--> t|f|t|f|t|t|NULL
select jsonb_strip_nulls(b) ? lower('N'), jsonb_exists(b, 'a'), jsonb_exists_any(b, '{}'), jsonb_exists_all(b, '{}') from v;
--> f|t|f|t

-- Changing
select '{"a":1}'::jsonb || '{"a":2,"b":3}', '[1]'::jsonb || '2', '{"a":1}'::jsonb || '[2]', jsonb_concat('1', '2');
--> {"a": 2, "b": 3}|[1, 2]|[{"a": 1}, 2]|[1, 2]
select b - 'a', b - '{a,s}'::text[], '[1,2,3]'::jsonb - -1, '["a","b","a"]'::jsonb - 'a', b #- '{a,b,0}' from v;
--> {"n": null, "s": "é\n"}|{"n": null}|[1, 2]|["b"]|{"a": {"b": ["x", null]}, "n": null, "s": "é\n"}
select jsonb_set('{"a":[1]}', '{a,0}', '2'), jsonb_set('{}', '{a}', '1'), jsonb_set('{}', '{a}', '1', false);
--> {"a": [2]}|{"a": 1}|{}
select jsonb_set('{}', '{a,b}', '1'), jsonb_set('[1]', '{9}', '2'), jsonb_set('{}', '{a}', null);
--> {}|[1, 2]|NULL
select jsonb_insert('[1,2]', '{1}', '9'), jsonb_insert('[1,2]', '{1}', '9', true), jsonb_insert('{}', '{a}', '9');
--> [1, 9, 2]|[1, 2, 9]|{"a": 9}
select json_strip_nulls(j), jsonb_strip_nulls(b), jsonb_pretty('{"a":[1,{}]}') from v;
--> {"a":{"b":[10,"x",null]},"s":"é\n"}|{"a": {"b": [10, "x", null]}, "s": "é\n"}|{\n    "a": [\n        1,\n        {\n        }\n    ]\n}
select '1'::jsonb - 'a';
--> ERROR 22023 cannot delete from scalar
select jsonb_set('[1]', '{a}', '1');
--> ERROR 22P02 path element at position 1 is not an integer: "a"
select jsonb_insert('{"a":1}', '{a}', '2');
--> ERROR 22023 cannot replace existing key

-- Building
set timezone = 'UTC';
select to_json('a"b'::text), to_jsonb(1.50), to_json(true), to_json('NaN'::float8), to_jsonb(array[1, null]), to_json(null::int);
--> "a\"b"|1.50|true|"NaN"|[1, null]|NULL
select to_json(date '2024-01-08'), to_json(timestamp '2024-01-08 04:05'), to_jsonb(timestamptz '2024-01-08 04:05Z');
--> "2024-01-08"|"2024-01-08T04:05:00"|"2024-01-08T04:05:00+00:00"
select json_build_object('b', 1, 'a', null, 3, array['x']), jsonb_build_object('b', 1, 'a', '{}'::json), json_build_object();
--> {"b" : 1, "a" : null, "3" : ["x"]}|{"a": {}, "b": 1}|{}
select json_build_array(1, 'a', null), jsonb_build_array(), array_to_json(array[1, 2]), array_to_json(array[1, 2], true);
--> [1, "a", null]|[]|[1,2]|[1,\n 2]
select json_object('{a,1,b,null}'), jsonb_object('{a,b}', '{1,2}');
--> {"a" : "1", "b" : null}|{"a": "1", "b": "2"}
select json_build_object('a');
--> ERROR 22023 argument list must have even number of elements
select jsonb_build_object(null, 1);
--> ERROR 22023 argument 1: key must not be null
select to_json('a');
--> ERROR 42804 could not determine polymorphic type because input has type unknown

-- As rows
select * from json_each('{"b":1, "a":"x"}');
--> b|1
--> a|"x"
select * from jsonb_each('{"b":1, "a":"x"}');
--> a|"x"
--> b|1
select * from json_each_text('{"a":"x", "b":null}'), jsonb_each_text('{"c":[1]}') e;
--> a|x|c|[1]
--> b|NULL|c|[1]
select * from json_array_elements('[1, "a", [ 2 ]]') with ordinality;
--> 1|1
--> "a"|2
--> [ 2 ]|3
select value from jsonb_array_elements_text('["a", null]');
--> a
--> NULL
select * from jsonb_array_elements('[{"a":1}]') a, json_array_elements_text('["x"]') b, json_object_keys('{"k":1}') c;
--> {"a": 1}|x|k
select jsonb_object_keys(b) from v;
--> a
--> n
--> s
select * from jsonb_array_elements('{}');
--> ERROR 22023 cannot extract elements from an object
select * from jsonb_each('[]');
--> ERROR 22023

-- differs: there are no JSON paths
select jsonb_path_exists('{}', '$.a');
--> ERROR 0A000 function jsonb_path_exists is not supported
