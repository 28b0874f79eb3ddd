CREATE TABLE t (id int PRIMARY KEY, a text);
INSERT INTO t VALUES (1, '10'), (2, '20');

-- Every kind of change is rolled back
BEGIN;
CREATE SCHEMA s;
CREATE TABLE s.u (id serial PRIMARY KEY, t int REFERENCES t);
INSERT INTO s.u (t) VALUES (1);
CREATE UNIQUE INDEX by_a ON t (a);
ALTER TABLE t ALTER a TYPE int USING a::int + 1, ADD b int DEFAULT 3;
INSERT INTO t VALUES (3, 31);
ALTER TABLE t RENAME TO r;
CREATE VIEW t AS SELECT sum(a + b) FROM r;
SELECT * FROM t;
--> 72
ROLLBACK;
SELECT * FROM t ORDER BY id;
--> 1|10
--> 2|20
SELECT * FROM s.u;
--> ERROR 42P01
DROP INDEX by_a;
--> ERROR 42704
DROP SCHEMA s;
--> ERROR 3F000

-- A name may change hands within a transaction
BEGIN;
DROP TABLE t;
CREATE TABLE t (other int PRIMARY KEY);
INSERT INTO t VALUES (7);
SELECT * FROM t;
--> 7
ROLLBACK;
SELECT * FROM t ORDER BY id;
--> 1|10
--> 2|20
CREATE TABLE u (id int PRIMARY KEY);
BEGIN;
ALTER TABLE t RENAME TO spare;
ALTER TABLE u RENAME TO t;
ALTER TABLE spare RENAME TO u;
ALTER INDEX t_pkey RENAME TO spare;
ALTER INDEX u_pkey RENAME TO t_pkey;
ALTER INDEX spare RENAME TO u_pkey;
COMMIT;
SELECT (SELECT count(*) FROM t), (SELECT count(*) FROM u);
--> 0|2
CREATE TABLE t_pkey ();
--> ERROR 42P07
CREATE TABLE u_pkey ();
--> ERROR 42P07
DROP TABLE t;
ALTER TABLE u RENAME TO t;

-- Savepoints
BEGIN;
ALTER TABLE t ADD b int DEFAULT 1;
SAVEPOINT one;
UPDATE t SET b = 2;
TRUNCATE t;
INSERT INTO t VALUES (9, '90');
SAVEPOINT two;
DROP TABLE t;
SELECT * FROM t;
--> ERROR 42P01
ROLLBACK TO two;
SELECT * FROM t;
--> 9|90|1
ROLLBACK TO one;
SELECT * FROM t ORDER BY id;
--> 1|10|1
--> 2|20|1
ALTER TABLE t DROP CONSTRAINT u_pkey;
ROLLBACK TO one;
CREATE TABLE kept (a int);
RELEASE one;
COMMIT;
INSERT INTO t VALUES (1);
--> ERROR 23505
SELECT * FROM t ORDER BY id;
--> 1|10|1
--> 2|20|1
SELECT count(*) FROM kept;
--> 0

-- A statement that fails half way leaves nothing, and the transaction goes on
BEGIN;
INSERT INTO t VALUES (3, 'x');
ALTER TABLE t ADD c serial UNIQUE, DROP b, ALTER a TYPE int USING a::int;
--> ERROR 22P02
CREATE TABLE half (id serial PRIMARY KEY, t text REFERENCES t);
--> ERROR 42804
SELECT * FROM t ORDER BY id;
--> 1|10|1
--> 2|20|1
--> 3|x|1
CREATE TABLE half (id serial PRIMARY KEY);
COMMIT;
SELECT sequence_name FROM information_schema.sequences;
--> half_id_seq

-- What is made and dropped in one transaction never was
BEGIN;
CREATE TABLE brief (id serial PRIMARY KEY, a int UNIQUE);
INSERT INTO brief (a) VALUES (1);
TRUNCATE brief;
INSERT INTO brief (a) VALUES (1);
ALTER TABLE brief ALTER a TYPE text;
SELECT * FROM brief;
--> 2|1
DROP TABLE brief;
COMMIT;
SELECT * FROM brief;
--> ERROR 42P01

-- Above read committed, a transaction sees what it has built
BEGIN ISOLATION LEVEL SERIALIZABLE;
SELECT count(*) FROM t;
--> 3
UPDATE t SET a = '30' WHERE id = 3;
CREATE INDEX ON t (a);
SELECT id FROM t WHERE a = '30';
--> 3
ALTER TABLE t ALTER a TYPE int USING a::int;
SELECT id FROM t WHERE a = 30;
--> 3
COMMIT;

BEGIN READ ONLY;
CREATE TABLE never (a int);
--> ERROR 25006
CREATE TEMP TABLE never (a int);
--> ERROR 25006
TRUNCATE t;
--> ERROR 25006
COMMENT ON TABLE t IS 'never';
--> ERROR 25006
SELECT nextval('half_id_seq');
--> ERROR 25006
ROLLBACK;
