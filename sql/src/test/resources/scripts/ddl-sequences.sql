CREATE SEQUENCE s;
SELECT currval('s');
--> ERROR 55000
SELECT lastval();
--> ERROR 55000
SELECT nextval('s'), nextval('s'), currval('s'), lastval();
--> 1|2|2|2
CREATE SEQUENCE s;
--> ERROR 42P07
CREATE SEQUENCE IF NOT EXISTS s START 9;
SELECT setval('s', 100), nextval('s');
--> 100|101
SELECT setval('s', 200, false), currval('s'), nextval('s');
--> 200|101|200
SELECT setval('s', 0);
--> ERROR 22003
SELECT max(nextval('s')) FROM generate_series(1, 3000);
--> 3200
BEGIN;
SELECT nextval('s');
--> 3201
ROLLBACK;
SELECT nextval('public.s'), nextval('"s"'::regclass), nextval('S');
--> 3202|3203|3204
SELECT last_value, is_called FROM s;
--> 3204|t

-- Bounds
CREATE SEQUENCE down INCREMENT BY -2 MINVALUE -4;
SELECT nextval('down'), nextval('down');
--> -1|-3
SELECT nextval('down');
--> ERROR 2200H
CREATE SEQUENCE round AS smallint START WITH 32766 MINVALUE 5 CYCLE CACHE 1;
SELECT nextval('round') FROM generate_series(1, 4);
--> 32766
--> 32767
--> 5
--> 6
CREATE SEQUENCE huge INCREMENT 9223372036854775807 MINVALUE -9223372036854775808;
SELECT nextval('huge') FROM generate_series(1, 3);
--> -9223372036854775808
--> -1
--> 9223372036854775806
SELECT nextval('huge');
--> ERROR 2200H
CREATE SEQUENCE bad INCREMENT 0;
--> ERROR 22023
CREATE SEQUENCE bad MINVALUE 5 MAXVALUE 5;
--> ERROR 22023
CREATE SEQUENCE bad START 0;
--> ERROR 22023
CREATE SEQUENCE bad MAXVALUE 9 START 10;
--> ERROR 22023
CREATE SEQUENCE bad AS smallint MAXVALUE 40000;
--> ERROR 22023
CREATE SEQUENCE bad AS text;
--> ERROR 22023
CREATE SEQUENCE bad CACHE 0;
--> ERROR 22023
CREATE SEQUENCE bad START 1 START 2;
--> ERROR 42601
CREATE SEQUENCE bad SEQUENCE NAME other;
--> ERROR 42601
CREATE SEQUENCE restarted START 3 RESTART 7;
SELECT nextval('restarted');
--> 7

-- Altering
CREATE SEQUENCE a AS smallint;
SELECT nextval('a');
--> 1
ALTER SEQUENCE a INCREMENT 10 AS integer;
SELECT nextval('a');
--> 11
ALTER SEQUENCE a START 50;
SELECT nextval('a');
--> 21
ALTER SEQUENCE a RESTART;
SELECT nextval('a');
--> 50
ALTER SEQUENCE a RESTART WITH 40000;
ALTER SEQUENCE a AS smallint;
--> ERROR 22023
ALTER SEQUENCE a MAXVALUE 100;
--> ERROR 22023
ALTER SEQUENCE a RESTART 0;
--> ERROR 22023
ALTER SEQUENCE a MAXVALUE 40005 CYCLE;
SELECT nextval('a'), nextval('a');
--> 40000|1
ALTER SEQUENCE a NO MAXVALUE NO CYCLE;
ALTER SEQUENCE down NO MINVALUE;
SELECT nextval('down');
--> -5
SELECT sequence_name, data_type, numeric_precision, start_value, minimum_value, maximum_value, increment, cycle_option FROM information_schema.sequences ORDER BY 1;
--> a|integer|32|50|1|2147483647|10|NO
--> down|bigint|64|-1|-9223372036854775808|-1|-2|NO
--> huge|bigint|64|-9223372036854775808|-9223372036854775808|9223372036854775807|9223372036854775807|NO
--> restarted|bigint|64|3|1|9223372036854775807|1|NO
--> round|smallint|16|32766|5|32767|1|YES
--> s|bigint|64|1|1|9223372036854775807|1|NO
BEGIN;
ALTER SEQUENCE a RESTART 500;
SELECT nextval('a');
--> 500
ROLLBACK;
SELECT nextval('a');
--> 11
ALTER SEQUENCE nothing RESTART;
--> ERROR 42P01
ALTER SEQUENCE IF EXISTS nothing RESTART;

-- A default holds on to its sequence, under any name
CREATE TABLE t (id int DEFAULT nextval('a'), x int);
ALTER SEQUENCE t RESTART;
--> ERROR 42809
SELECT nextval('t');
--> ERROR 42809
ALTER SEQUENCE a RENAME TO b;
CREATE SEQUENCE a START 9000;
INSERT INTO t (x) VALUES (1) RETURNING id;
--> 21
SELECT column_default FROM information_schema.columns WHERE table_name = 't' AND column_name = 'id';
--> nextval('b'::regclass)
DROP SEQUENCE b;
--> ERROR 2BP01
DROP SEQUENCE b CASCADE;
INSERT INTO t (x) VALUES (2) RETURNING id;
--> NULL
SELECT nextval('b');
--> ERROR 42P01
DROP SEQUENCE t;
--> ERROR 42809

-- Ownership
CREATE SCHEMA other;
CREATE SEQUENCE owned OWNED BY t.id;
CREATE SEQUENCE freed OWNED BY public.t.x;
CREATE SEQUENCE other.bad OWNED BY t.x;
--> ERROR 55000
CREATE SEQUENCE bad OWNED BY t.z;
--> ERROR 42703
CREATE SEQUENCE bad OWNED BY nowhere.z;
--> ERROR 42P01
CREATE SEQUENCE bad OWNED BY s.z;
--> ERROR 42809
ALTER SEQUENCE owned SET SCHEMA other;
--> ERROR 0A000
ALTER SEQUENCE freed OWNED BY NONE;
DROP TABLE t;
SELECT nextval('owned');
--> ERROR 42P01
SELECT nextval('freed');
--> 1

-- Serial
CREATE TABLE "Se'rial_b_seq" ();
CREATE TABLE "Se'rial" (a smallserial, b serial, c bigserial, x int);
CREATE TABLE other.serial (a serial);
INSERT INTO "Se'rial" (x) VALUES (1), (2) RETURNING *;
--> 1|1|1|1
--> 2|2|2|2
INSERT INTO "Se'rial" (a) VALUES (NULL);
--> ERROR 23502
INSERT INTO other.serial DEFAULT VALUES RETURNING a;
--> 1
SELECT column_name, data_type, is_nullable, column_default FROM information_schema.columns WHERE table_name ILIKE 'se%rial' ORDER BY table_name, ordinal_position;
--> a|smallint|NO|nextval('"Se''rial_a_seq"'::regclass)
--> b|integer|NO|nextval('"Se''rial_b_seq1"'::regclass)
--> c|bigint|NO|nextval('"Se''rial_c_seq"'::regclass)
--> x|integer|YES|NULL
--> a|integer|NO|nextval('other.serial_a_seq'::regclass)
SELECT sequence_name, data_type FROM information_schema.sequences WHERE sequence_name LIKE 'Se%' ORDER BY 1;
--> Se'rial_a_seq|smallint
--> Se'rial_b_seq1|integer
--> Se'rial_c_seq|bigint
SELECT pg_get_serial_sequence('other.serial', 'a'), pg_get_serial_sequence('"Se''rial"', 'x');
--> other.serial_a_seq|NULL
DROP SEQUENCE other.serial_a_seq;
--> ERROR 2BP01
CREATE TABLE borrower (a int DEFAULT nextval('other.serial_a_seq'));
DROP TABLE other.serial;
--> ERROR 2BP01
DROP TABLE other.serial CASCADE;
INSERT INTO borrower DEFAULT VALUES RETURNING a;
--> NULL
CREATE TABLE "x(y" ("it's" serial);
ALTER SEQUENCE "x(y_it's_seq" RENAME TO plain;
SELECT column_default FROM information_schema.columns WHERE table_name = 'x(y';
--> nextval('plain'::regclass)

-- Identity
CREATE TABLE i (a int GENERATED ALWAYS AS IDENTITY, b smallint GENERATED BY DEFAULT AS IDENTITY (START WITH 10 INCREMENT BY 5 SEQUENCE NAME counter), c int);
INSERT INTO i (c) VALUES (1), (2) RETURNING *;
--> 1|10|1
--> 2|15|2
INSERT INTO i (a) VALUES (9);
--> ERROR 428C9
INSERT INTO i (a, b) OVERRIDING SYSTEM VALUE VALUES (9, 9) RETURNING *;
--> 9|9|NULL
SELECT currval('counter'), currval('i_a_seq');
--> 15|2
CREATE TABLE bad (a text GENERATED ALWAYS AS IDENTITY);
--> ERROR 22023
CREATE TABLE bad (a int GENERATED ALWAYS AS IDENTITY (AS bigint));
--> ERROR 42601
CREATE TABLE bad (a int GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME counter));
--> ERROR 42P07
CREATE TABLE bad (a smallint GENERATED ALWAYS AS IDENTITY (MAXVALUE 99999));
--> ERROR 22023
DROP SEQUENCE counter CASCADE;
--> ERROR 2BP01
ALTER SEQUENCE counter OWNED BY NONE;
--> ERROR 0A000
ALTER TABLE i ALTER a DROP DEFAULT;
--> ERROR 42601
ALTER TABLE i ALTER a SET DEFAULT 1;
--> ERROR 42601
ALTER TABLE i ALTER a DROP NOT NULL;
--> ERROR 42601
ALTER TABLE i ALTER a TYPE text;
--> ERROR 22023
ALTER TABLE i ALTER a ADD GENERATED ALWAYS AS IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER c ADD GENERATED ALWAYS AS IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER c RESTART;
--> ERROR 55000
ALTER TABLE i ALTER c DROP IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER c DROP IDENTITY IF EXISTS;
ALTER TABLE "Se'rial" ALTER a ADD GENERATED ALWAYS AS IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER a SET GENERATED BY DEFAULT SET INCREMENT BY 100 RESTART WITH 1000, ALTER b TYPE bigint;
UPDATE i SET c = 0 WHERE c IS NULL;
ALTER TABLE i ALTER c ADD GENERATED ALWAYS AS IDENTITY (START 3), ALTER c SET NOT NULL;
INSERT INTO i (a) VALUES (DEFAULT), (DEFAULT), (7) RETURNING *;
--> 1000|20|3
--> 1100|25|4
--> 7|30|5
SELECT column_name, column_default, is_identity, identity_generation, identity_start, identity_increment, identity_maximum, identity_minimum, identity_cycle
FROM information_schema.columns WHERE table_name = 'i' ORDER BY ordinal_position;
--> a|NULL|YES|BY DEFAULT|1|100|2147483647|1|NO
--> b|NULL|YES|BY DEFAULT|10|5|9223372036854775807|1|NO
--> c|NULL|YES|ALWAYS|3|1|2147483647|1|NO
ALTER TABLE i ALTER b DROP IDENTITY;
SELECT nextval('counter');
--> ERROR 42P01
INSERT INTO i DEFAULT VALUES;
--> ERROR 23502
ALTER TABLE "Se'rial" ALTER a DROP DEFAULT, ALTER a ADD GENERATED ALWAYS AS IDENTITY (START 70);
INSERT INTO "Se'rial" DEFAULT VALUES RETURNING a;
--> 70
DROP TABLE i;
SELECT nextval('i_c_seq');
--> ERROR 42P01
