CREATE SCHEMA shop;
CREATE TABLE shop.types (
    a boolean NOT NULL DEFAULT true, b smallint DEFAULT 1, c int DEFAULT '2', d bigint, e numeric, f numeric(8, 3) DEFAULT 1.5, g real,
    h double precision, i char(3) DEFAULT 'x', j varchar(7) DEFAULT 'y', k varchar, l text DEFAULT 'it''s', m bytea, n date DEFAULT '2020-1-2',
    o time(2), p timestamp DEFAULT now(), q timestamptz(0), r interval, s interval day to second(2), t interval(3), u uuid, v json,
    w jsonb DEFAULT '{}', x int[], y varchar(4)[] DEFAULT '{}');
CREATE TABLE shop.parent (id int PRIMARY KEY, a int, b int, UNIQUE (b, a), c int CONSTRAINT positive CHECK (c > 0));
CREATE UNIQUE INDEX bare ON shop.parent (c);
CREATE TABLE child (
    id int, n int, PRIMARY KEY (n, id), p int REFERENCES shop.parent ON DELETE CASCADE ON UPDATE SET NULL, a int, b int,
    c int REFERENCES shop.parent (c) ON DELETE SET DEFAULT, CONSTRAINT pair FOREIGN KEY (a, b) REFERENCES shop.parent (a, b) MATCH FULL ON UPDATE RESTRICT);
CREATE VIEW shop.totals AS SELECT j, sum(f) AS total FROM shop.types GROUP BY j;
CREATE SEQUENCE shop.tickets AS integer START 5 INCREMENT -1 MAXVALUE 9 CYCLE;

SELECT schema_name FROM information_schema.schemata WHERE schema_name NOT IN ('pg_toast', 'sys') ORDER BY 1;
--> information_schema
--> pg_catalog
--> public
--> shop
SELECT table_schema, table_name, table_type, is_insertable_into, is_typed, commit_action FROM information_schema.tables
WHERE table_schema IN ('public', 'shop') ORDER BY 1, 2;
--> public|child|BASE TABLE|YES|NO|NULL
--> shop|parent|BASE TABLE|YES|NO|NULL
--> shop|totals|VIEW|NO|NO|NULL
--> shop|types|BASE TABLE|YES|NO|NULL
SELECT DISTINCT table_catalog = current_database() FROM information_schema.tables;
--> t
SELECT table_type FROM information_schema.tables WHERE table_schema = 'information_schema' AND table_name = 'columns';
--> VIEW
SELECT column_name, ordinal_position, column_default, is_nullable, data_type, udt_schema, udt_name, character_maximum_length, character_octet_length
FROM information_schema.columns WHERE table_name = 'types' ORDER BY ordinal_position;
--> a|1|true|NO|boolean|pg_catalog|bool|NULL|NULL
--> b|2|1|YES|smallint|pg_catalog|int2|NULL|NULL
--> c|3|2|YES|integer|pg_catalog|int4|NULL|NULL
--> d|4|NULL|YES|bigint|pg_catalog|int8|NULL|NULL
--> e|5|NULL|YES|numeric|pg_catalog|numeric|NULL|NULL
--> f|6|1.5|YES|numeric|pg_catalog|numeric|NULL|NULL
--> g|7|NULL|YES|real|pg_catalog|float4|NULL|NULL
--> h|8|NULL|YES|double precision|pg_catalog|float8|NULL|NULL
--> i|9|'x'::bpchar|YES|character|pg_catalog|bpchar|3|12
--> j|10|'y'::character varying|YES|character varying|pg_catalog|varchar|7|28
--> k|11|NULL|YES|character varying|pg_catalog|varchar|NULL|1073741824
--> l|12|'it''s'::text|YES|text|pg_catalog|text|NULL|1073741824
--> m|13|NULL|YES|bytea|pg_catalog|bytea|NULL|NULL
--> n|14|'2020-01-02'::date|YES|date|pg_catalog|date|NULL|NULL
--> o|15|NULL|YES|time without time zone|pg_catalog|time|NULL|NULL
--> p|16|now()|YES|timestamp without time zone|pg_catalog|timestamp|NULL|NULL
--> q|17|NULL|YES|timestamp with time zone|pg_catalog|timestamptz|NULL|NULL
--> r|18|NULL|YES|interval|pg_catalog|interval|NULL|NULL
--> s|19|NULL|YES|interval|pg_catalog|interval|NULL|NULL
--> t|20|NULL|YES|interval|pg_catalog|interval|NULL|NULL
--> u|21|NULL|YES|uuid|pg_catalog|uuid|NULL|NULL
--> v|22|NULL|YES|json|pg_catalog|json|NULL|NULL
--> w|23|'{}'::jsonb|YES|jsonb|pg_catalog|jsonb|NULL|NULL
--> x|24|NULL|YES|ARRAY|pg_catalog|_int4|NULL|NULL
--> y|25|'{}'::character varying[]|YES|ARRAY|pg_catalog|_varchar|NULL|NULL
SELECT column_name, numeric_precision, numeric_precision_radix, numeric_scale, datetime_precision, interval_type, interval_precision
FROM information_schema.columns WHERE table_name = 'types' ORDER BY ordinal_position;
--> a|NULL|NULL|NULL|NULL|NULL|NULL
--> b|16|2|0|NULL|NULL|NULL
--> c|32|2|0|NULL|NULL|NULL
--> d|64|2|0|NULL|NULL|NULL
--> e|NULL|10|NULL|NULL|NULL|NULL
--> f|8|10|3|NULL|NULL|NULL
--> g|24|2|NULL|NULL|NULL|NULL
--> h|53|2|NULL|NULL|NULL|NULL
--> i|NULL|NULL|NULL|NULL|NULL|NULL
--> j|NULL|NULL|NULL|NULL|NULL|NULL
--> k|NULL|NULL|NULL|NULL|NULL|NULL
--> l|NULL|NULL|NULL|NULL|NULL|NULL
--> m|NULL|NULL|NULL|NULL|NULL|NULL
--> n|NULL|NULL|NULL|0|NULL|NULL
--> o|NULL|NULL|NULL|2|NULL|NULL
--> p|NULL|NULL|NULL|6|NULL|NULL
--> q|NULL|NULL|NULL|0|NULL|NULL
--> r|NULL|NULL|NULL|6|NULL|NULL
--> s|NULL|NULL|NULL|2|DAY TO SECOND(2)|NULL
--> t|NULL|NULL|NULL|3|NULL|NULL
--> u|NULL|NULL|NULL|NULL|NULL|NULL
--> v|NULL|NULL|NULL|NULL|NULL|NULL
--> w|NULL|NULL|NULL|NULL|NULL|NULL
--> x|NULL|NULL|NULL|NULL|NULL|NULL
--> y|NULL|NULL|NULL|NULL|NULL|NULL
SELECT column_name, data_type, character_maximum_length, is_nullable, is_updatable, is_identity, is_generated, identity_cycle, dtd_identifier
FROM information_schema.columns WHERE table_name = 'totals' ORDER BY ordinal_position;
--> j|character varying|7|YES|NO|NO|NEVER|NO|1
--> total|numeric|NULL|YES|NO|NO|NEVER|NO|2
SELECT table_name, check_option, is_updatable, is_insertable_into FROM information_schema.views WHERE table_schema = 'shop';
--> totals|NONE|NO|NO
-- differs: a definition is shown as it was written
SELECT view_definition FROM information_schema.views WHERE table_schema = 'shop';
--> SELECT j, sum(f) AS total FROM shop.types GROUP BY j
SELECT sequence_schema, sequence_name, data_type, numeric_precision, numeric_precision_radix, numeric_scale, start_value, minimum_value, maximum_value, increment, cycle_option
FROM information_schema.sequences;
--> shop|tickets|integer|32|2|0|5|-2147483648|9|-1|YES

SELECT constraint_schema, constraint_name, table_name, constraint_type, is_deferrable, initially_deferred, enforced, nulls_distinct
FROM information_schema.table_constraints WHERE table_schema IN ('public', 'shop') AND constraint_name NOT LIKE '%not_null' ORDER BY 2;
--> public|child_c_fkey|child|FOREIGN KEY|NO|NO|YES|NULL
--> public|child_p_fkey|child|FOREIGN KEY|NO|NO|YES|NULL
--> public|child_pkey|child|PRIMARY KEY|NO|NO|YES|NULL
--> public|pair|child|FOREIGN KEY|NO|NO|YES|NULL
--> shop|parent_b_a_key|parent|UNIQUE|NO|NO|YES|YES
--> shop|parent_pkey|parent|PRIMARY KEY|NO|NO|YES|NULL
--> shop|positive|parent|CHECK|NO|NO|YES|NULL
SELECT table_name, check_clause FROM information_schema.check_constraints JOIN information_schema.table_constraints USING (constraint_schema, constraint_name)
WHERE constraint_schema IN ('public', 'shop') ORDER BY 1, 2;
--> child|id IS NOT NULL
--> child|n IS NOT NULL
--> parent|((c > 0))
--> parent|id IS NOT NULL
--> types|a IS NOT NULL
SELECT constraint_name, table_name, column_name, ordinal_position, position_in_unique_constraint FROM information_schema.key_column_usage
WHERE table_schema IN ('public', 'shop') ORDER BY 1, 4;
--> child_c_fkey|child|c|1|1
--> child_p_fkey|child|p|1|1
--> child_pkey|child|n|1|NULL
--> child_pkey|child|id|2|NULL
--> pair|child|a|1|2
--> pair|child|b|2|1
--> parent_b_a_key|parent|b|1|NULL
--> parent_b_a_key|parent|a|2|NULL
--> parent_pkey|parent|id|1|NULL
SELECT constraint_name, unique_constraint_schema, unique_constraint_name, match_option, update_rule, delete_rule
FROM information_schema.referential_constraints ORDER BY 1;
--> child_c_fkey|NULL|NULL|NONE|NO ACTION|SET DEFAULT
--> child_p_fkey|shop|parent_pkey|NONE|SET NULL|CASCADE
--> pair|shop|parent_b_a_key|FULL|RESTRICT|NO ACTION
SELECT constraint_schema, constraint_name, table_schema, table_name, column_name FROM information_schema.constraint_column_usage
WHERE table_schema IN ('public', 'shop') ORDER BY 2, 5;
--> public|child_c_fkey|shop|parent|c
--> public|child_p_fkey|shop|parent|id
--> public|child_pkey|public|child|id
--> public|child_pkey|public|child|n
--> public|pair|shop|parent|a
--> public|pair|shop|parent|b
--> shop|parent_b_a_key|shop|parent|a
--> shop|parent_b_a_key|shop|parent|b
--> shop|parent_pkey|shop|parent|id
--> shop|positive|shop|parent|c
SELECT constraint_schema, constraint_name, table_schema, table_name FROM information_schema.constraint_table_usage
WHERE table_schema IN ('public', 'shop') ORDER BY 2;
--> public|child_c_fkey|shop|parent
--> public|child_p_fkey|shop|parent
--> public|child_pkey|public|child
--> public|pair|shop|parent
--> shop|parent_b_a_key|shop|parent
--> shop|parent_pkey|shop|parent
SELECT view_schema, view_name, table_schema, table_name FROM information_schema.view_table_usage WHERE view_schema = 'shop';
--> shop|totals|shop|types
SELECT view_name, table_name, column_name FROM information_schema.view_column_usage WHERE view_schema = 'shop' ORDER BY 3;
--> totals|types|f
--> totals|types|j

-- The views have PostgreSQL's columns, in its order
SELECT table_name, md5(string_agg(column_name::text, ' ' ORDER BY ordinal_position)) FROM information_schema.columns
WHERE table_schema = 'information_schema' AND table_name IN (
    'schemata', 'tables', 'columns', 'views', 'sequences', 'table_constraints', 'key_column_usage', 'referential_constraints',
    'constraint_column_usage', 'check_constraints', 'constraint_table_usage', 'view_table_usage', 'view_column_usage')
GROUP BY 1 ORDER BY 1;
--> check_constraints|f7962bf36a5be12f564408805b1d2f63
--> columns|702d3be658f2b62036bad90dc1ce6a45
--> constraint_column_usage|18a353c60d47ea2390cb7b446a1898a9
--> constraint_table_usage|f5f0ac6569fbb035772cc5e93621eebc
--> key_column_usage|63034314e522cc2b36582ebfb1c10ec8
--> referential_constraints|cbd3e08506828936feba7ac0a3895985
--> schemata|18e3b76f2a19edcbc1887dc2627b830e
--> sequences|c6dd6dce70e1fd652b9529cd3ec4e236
--> table_constraints|3330bcd94c6109f147e608d46d429fbc
--> tables|23be1baab01d442dc605fe0ecbf85dd3
--> view_column_usage|5fae146ee026b5ffe65355d8eb37361f
--> view_table_usage|9a95dfb3923d541bd09d627a3982f72b
--> views|d3e2336aee2ad879e3afa57badff6a83

-- They show the transaction's own changes
BEGIN;
ALTER TABLE child RENAME TO kid;
SELECT table_name FROM information_schema.tables WHERE table_schema = 'public';
--> kid
ROLLBACK;
SELECT table_name FROM information_schema.tables WHERE table_schema = 'public';
--> child
