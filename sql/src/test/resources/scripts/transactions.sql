CREATE TABLE t (id int PRIMARY KEY);
BEGIN;
INSERT INTO t VALUES (1);
INSERT INTO t VALUES (2), (1);
--> ERROR 23505
SAVEPOINT a;
INSERT INTO t VALUES (3);
SAVEPOINT b;
INSERT INTO t VALUES (4);
ROLLBACK TO a;
INSERT INTO t VALUES (5);
ROLLBACK TO a;
RELEASE a;
INSERT INTO t VALUES (6);
SELECT now() = transaction_timestamp(), now() <= statement_timestamp();
--> t|t
COMMIT;
SELECT * FROM t ORDER BY id;
--> 1
--> 6
SAVEPOINT outside;
--> ERROR 25P01
BEGIN;
DELETE FROM t;
ROLLBACK TO missing;
--> ERROR 3B001
ROLLBACK;
SELECT count(*) FROM t;
--> 2

BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY;
SHOW transaction_isolation;
--> serializable
INSERT INTO t VALUES (7);
--> ERROR 25006
SELECT * FROM t FOR UPDATE;
--> ERROR 25006
CREATE TABLE u (a int);
--> ERROR 25006
COMMIT AND CHAIN;
SHOW transaction_read_only;
--> on
SELECT count(*) FROM t;
--> 2
SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
--> ERROR 25001
ROLLBACK;
SHOW transaction_isolation;
--> read committed
SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL REPEATABLE READ;
SHOW transaction_isolation;
--> repeatable read
RESET default_transaction_isolation;
LOCK TABLE t;
--> ERROR 25P01

-- Settings end with their transaction as rows do.
BEGIN;
SET lock_timeout = 1500;
SET LOCAL application_name = 'passing';
SELECT current_setting('lock_timeout'), current_setting('application_name');
--> 1500ms|passing
COMMIT;
BEGIN;
SET lock_timeout TO '2 min';
SHOW lock_timeout;
--> 2min
ROLLBACK;
SELECT current_setting('lock_timeout'), current_setting('application_name') = 'passing';
--> 1500ms|f
SELECT set_config('app.tenant', '42', false), current_setting('app.other', true);
--> 42|NULL
SHOW app.tenant;
--> 42
SET TIME ZONE 'Asia/Tokyo';
SELECT timestamptz '2026-01-01 00:00' = '2025-12-31 15:00+00';
--> t
SET TIME ZONE 'UTC';
SELECT timestamptz '2026-01-01 00:00' = '2025-12-31 15:00+00';
--> f
SET search_path = "No Such", public;
SELECT current_setting('search_path'), current_schema(), current_schemas(true);
--> "No Such", public|public|{pg_catalog,public}
SET lock_timout = 1;
--> ERROR 42704 "lock_timeout"
SET lock_timeout = 'soon';
--> ERROR 22023
SET timezone = 'Nowhere';
--> ERROR 22023
SET statement_timeout = 20;
SELECT pg_sleep(600);
--> ERROR 57014
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n;
--> ERROR 57014
