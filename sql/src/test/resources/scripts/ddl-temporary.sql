CREATE TABLE t (id int PRIMARY KEY);
INSERT INTO t VALUES (1);

-- A temporary table hides a permanent one, but not from the statement that makes it
CREATE TEMP TABLE t AS SELECT id + 1 AS id FROM t;
SELECT * FROM t;
--> 2
SELECT * FROM public.t;
--> 1
SELECT * FROM pg_temp.t;
--> 2
SELECT table_type FROM information_schema.tables WHERE table_name = 't' ORDER BY 1;
--> BASE TABLE
--> LOCAL TEMPORARY
CREATE TEMPORARY TABLE t (a int);
--> ERROR 42P07
DROP TABLE t;
CREATE LOCAL TEMP TABLE t (LIKE t INCLUDING ALL);
INSERT INTO t VALUES (5), (5);
--> ERROR 23505
DROP TABLE pg_temp.t;
SELECT * FROM t;
--> 1
DROP TABLE pg_temp.t;
--> ERROR 42P01

CREATE TABLE pg_temp.work (id serial PRIMARY KEY, a text);
INSERT INTO work (a) VALUES ('x'), ('y');
CREATE UNIQUE INDEX ON work (a);
ALTER TABLE work ALTER id TYPE numeric, ADD b int DEFAULT 3;
ALTER TABLE work RENAME TO scratch;
INSERT INTO scratch (a) VALUES ('z');
SELECT * FROM scratch ORDER BY id;
--> 1|x|3
--> 2|y|3
--> 3|z|3
CREATE TEMP SEQUENCE q;
SELECT nextval('q'), nextval('pg_temp.work_id_seq');
--> 1|4

-- The temporary and the permanent stay apart
CREATE TEMP TABLE public.bad (a int);
--> ERROR 42P16
CREATE TABLE bad (a int) ON COMMIT DROP;
--> ERROR 42P16
CREATE TABLE bad (a int REFERENCES scratch);
--> ERROR 42P16
CREATE TEMP TABLE bad (a int REFERENCES t);
--> ERROR 42P16
ALTER TABLE scratch SET SCHEMA public;
--> ERROR 0A000
ALTER TABLE t SET SCHEMA pg_temp;
--> ERROR 0A000
CREATE VIEW v AS SELECT a FROM scratch;
SELECT count(*) FROM pg_temp.v;
--> 3
CREATE VIEW public.bad AS SELECT a FROM scratch;
--> ERROR 42P16
DROP TABLE scratch;
--> ERROR 2BP01
DROP TABLE scratch CASCADE;
CREATE TEMP VIEW v AS SELECT * FROM t;
DROP TABLE t;
--> ERROR 2BP01
-- differs: the default would outlive its sequence
CREATE TABLE outlives (a int DEFAULT nextval('q'));
--> ERROR 0A000

-- ON COMMIT
CREATE TEMP TABLE emptied (id int PRIMARY KEY, u int UNIQUE) ON COMMIT DELETE ROWS;
CREATE TEMP TABLE kept (id int) ON COMMIT PRESERVE ROWS;
INSERT INTO emptied VALUES (1, 1);
SELECT count(*) FROM emptied;
--> 0
BEGIN;
INSERT INTO emptied VALUES (1, 1);
INSERT INTO kept VALUES (1);
CREATE TEMP TABLE dropped (id serial) ON COMMIT DROP;
CREATE TEMP TABLE copied ON COMMIT DROP AS SELECT * FROM emptied;
CREATE VIEW on_dropped AS SELECT * FROM dropped;
SELECT * FROM copied;
--> 1|1
COMMIT;
SELECT (SELECT count(*) FROM emptied WHERE u = 1), (SELECT count(*) FROM kept);
--> 0|1
SELECT * FROM dropped;
--> ERROR 42P01
SELECT * FROM copied;
--> ERROR 42P01
SELECT * FROM on_dropped;
--> ERROR 42P01
SELECT nextval('dropped_id_seq');
--> ERROR 42P01
CREATE TEMP TABLE at_once (a int) ON COMMIT DROP;
SELECT * FROM at_once;
--> ERROR 42P01
CREATE TEMP TABLE bad (a int REFERENCES emptied);
--> ERROR 0A000
CREATE TEMP TABLE emptied_too (a int REFERENCES emptied) ON COMMIT DELETE ROWS;

-- They are as transactional as any table
BEGIN;
INSERT INTO kept VALUES (2);
CREATE TEMP TABLE undone (a int);
DROP TABLE kept;
ROLLBACK;
SELECT * FROM kept;
--> 1
SELECT * FROM undone;
--> ERROR 42P01
SET search_path = pg_temp, public;
CREATE TABLE by_path (a int);
SELECT table_type FROM information_schema.tables WHERE table_name = 'by_path';
--> LOCAL TEMPORARY
