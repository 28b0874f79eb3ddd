CREATE SCHEMA app;
CREATE SCHEMA app;
--> ERROR 42P06
CREATE SCHEMA IF NOT EXISTS app;
CREATE SCHEMA pg_mine;
--> ERROR 42939
CREATE SCHEMA information_schema;
--> ERROR 42P06
CREATE TABLE app.t (id serial PRIMARY KEY, a text DEFAULT 'app');
CREATE TABLE t (id serial PRIMARY KEY, a text DEFAULT 'public');
INSERT INTO app.t DEFAULT VALUES;
INSERT INTO t DEFAULT VALUES;
SELECT a FROM t;
--> public

-- New relations go into the first schema of the path that exists
SET search_path = nowhere, app, public;
SELECT a FROM t;
--> app
CREATE TABLE here (a int);
CREATE INDEX by_a ON public.t (a);
DROP INDEX app.by_a;
--> ERROR 42704
DROP INDEX public.by_a;
SET search_path = nowhere;
CREATE TABLE lost (a int);
--> ERROR 3F000
RESET search_path;
SELECT count(*) FROM app.here;
--> 0
SELECT count(*) FROM here;
--> ERROR 42P01

-- Renaming and moving
CREATE VIEW v AS SELECT a FROM app.t;
ALTER SCHEMA app RENAME TO public;
--> ERROR 42P06
ALTER SCHEMA app RENAME TO pg_app;
--> ERROR 42939
ALTER SCHEMA nowhere RENAME TO x;
--> ERROR 3F000
ALTER SCHEMA app RENAME TO shop;
INSERT INTO shop.t DEFAULT VALUES RETURNING id;
--> 2
SELECT count(*) FROM v;
--> 2
SELECT * FROM app.t;
--> ERROR 42P01
ALTER TABLE t SET SCHEMA shop;
--> ERROR 42P07
ALTER TABLE t RENAME TO u;
ALTER TABLE u SET SCHEMA shop;
--> ERROR 42P07 t_pkey
ALTER INDEX t_pkey RENAME TO u_pkey;
ALTER TABLE u SET SCHEMA shop;
--> ERROR 42P07 t_id_seq
ALTER TABLE t_id_seq RENAME TO u_id_seq;
ALTER TABLE u SET SCHEMA nowhere;
--> ERROR 3F000
ALTER TABLE u SET SCHEMA public;
ALTER TABLE u_pkey SET SCHEMA shop;
--> ERROR 42809
ALTER TABLE u SET SCHEMA shop;
INSERT INTO shop.u DEFAULT VALUES RETURNING id;
--> 2
SELECT nextval('shop.u_id_seq');
--> 3
SELECT table_name, column_default FROM information_schema.columns WHERE table_schema = 'shop' AND column_name = 'id' ORDER BY 1;
--> t|nextval('shop.t_id_seq'::regclass)
--> u|nextval('shop.u_id_seq'::regclass)
CREATE TABLE u_pkey (u int REFERENCES shop.u);

-- Dropping
DROP SCHEMA shop;
--> ERROR 2BP01
DROP SCHEMA nowhere;
--> ERROR 3F000
DROP SCHEMA pg_temp;
--> ERROR 3F000
DROP SCHEMA IF EXISTS nowhere, shop CASCADE;
SELECT table_schema, table_name FROM information_schema.tables WHERE table_schema IN ('public', 'shop');
--> public|u_pkey
SELECT count(*) FROM information_schema.sequences;
--> 0
INSERT INTO u_pkey VALUES (42);
DROP SCHEMA public CASCADE;
CREATE TABLE t (a int);
--> ERROR 3F000
CREATE SCHEMA public;
CREATE TABLE t (a int);

-- What is built in stays
CREATE TABLE pg_catalog.t (a int);
--> ERROR 42501
-- differs: information_schema is built in
CREATE TABLE information_schema.t (a int);
--> ERROR 42501
-- differs: information_schema is built in
ALTER TABLE t SET SCHEMA information_schema;
--> ERROR 42501
-- differs: information_schema is built in
ALTER VIEW information_schema.tables RENAME TO x;
--> ERROR 42501
-- differs: information_schema is built in
DROP VIEW information_schema.columns;
--> ERROR 42501
-- differs: information_schema is built in
DROP SCHEMA information_schema CASCADE;
--> ERROR 42501
