CREATE TABLE t (id int PRIMARY KEY, a text);
INSERT INTO t VALUES (1, 'one'), (2, 'two');
CREATE VIEW v AS SELECT * FROM t WHERE id > 1;
CREATE VIEW named (x) AS SELECT id, a, 'k' AS word FROM t;
SELECT * FROM v;
--> 2|two
SELECT x, a, word FROM named ORDER BY x;
--> 1|one|k
--> 2|two|k
CREATE VIEW v AS SELECT 1;
--> ERROR 42P07
CREATE VIEW t AS SELECT 1;
--> ERROR 42P07
CREATE VIEW bad (x, y) AS SELECT 1;
--> ERROR 42601
CREATE VIEW bad AS SELECT id, id FROM t;
--> ERROR 42701
CREATE VIEW bad AS SELECT z FROM t;
--> ERROR 42703
CREATE VIEW bad AS SELECT * FROM bad;
--> ERROR 42P01
CREATE VIEW bad AS WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone;
--> ERROR 0A000
-- differs: views are read-only
DELETE FROM v WHERE id = 3;
--> ERROR 0A000
-- differs: views are read-only
ALTER TABLE v ALTER a SET DEFAULT 'x';
--> ERROR 0A000

-- A view means what it meant when it was made
CREATE TABLE u (id int, b text);
INSERT INTO u VALUES (1, 'uno');
CREATE VIEW joined AS SELECT * FROM t NATURAL JOIN u;
CREATE VIEW nested AS SELECT (SELECT max(a) FROM u) AS outer_a, public.t.id FROM public.t WHERE EXISTS (SELECT FROM u WHERE a = 'one') GROUP BY public.t.id;
ALTER TABLE t ADD b text DEFAULT 'added';
ALTER TABLE u ADD a text DEFAULT 'added';
ALTER TABLE u RENAME id TO key;
ALTER TABLE t RENAME TO old;
CREATE TABLE t (id text);
SELECT * FROM v;
--> 2|two
SELECT * FROM joined;
--> 1|one|uno
SELECT * FROM nested;
--> one|1
CREATE SCHEMA s;
ALTER TABLE old SET SCHEMA s;
CREATE TEMP TABLE u (id int, b text);
SET search_path = s;
SELECT * FROM public.joined;
--> 1|one|uno
RESET search_path;
DROP TABLE u;
DROP TABLE t;

-- Replacing
CREATE VIEW above AS SELECT * FROM v;
CREATE OR REPLACE VIEW v AS SELECT key AS id, b AS a, 5 AS more FROM u;
SELECT * FROM v;
--> 1|uno|5
SELECT * FROM above;
--> 1|uno
CREATE OR REPLACE VIEW v AS SELECT 1 AS id;
--> ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT 1 AS other, 'x' AS a, 5 AS more;
--> ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT 1.5 AS id, 'x' AS a, 5 AS more;
--> ERROR 42P16
CREATE OR REPLACE VIEW u AS SELECT 1;
--> ERROR 42809
CREATE OR REPLACE VIEW fresh AS SELECT 1 AS one;
DROP VIEW joined, nested, named;
DROP TABLE s.old;
DROP TABLE u;
--> ERROR 2BP01

-- Renaming
ALTER VIEW v RENAME TO w;
ALTER VIEW w RENAME COLUMN a TO word;
ALTER TABLE w RENAME id TO n;
ALTER VIEW w RENAME n TO word;
--> ERROR 42701
ALTER VIEW w SET SCHEMA s;
SELECT n, word FROM s.w;
--> 1|uno
SELECT id, a FROM above;
--> 1|uno
ALTER VIEW u RENAME TO x;
--> ERROR 42809
DROP TABLE above;
--> ERROR 42809
DROP VIEW u;
--> ERROR 42809
DROP VIEW s.w;
--> ERROR 2BP01
DROP TABLE u CASCADE;
SELECT table_name FROM information_schema.views WHERE table_schema IN ('public', 's');
--> fresh

-- Sequences and built-in views can be depended on too
CREATE SEQUENCE q;
CREATE VIEW tickets AS SELECT nextval('q') AS n;
ALTER SEQUENCE q RENAME TO r;
SELECT * FROM tickets;
--> 1
DROP SEQUENCE r;
--> ERROR 2BP01
DROP SEQUENCE r CASCADE;
CREATE VIEW mine AS SELECT table_name FROM information_schema.tables WHERE table_schema = 'public';
SELECT * FROM mine ORDER BY 1;
--> fresh
--> mine

CREATE VIEW over_fresh AS SELECT * FROM fresh;
-- differs: PostgreSQL finds the cycle only when the view is read
CREATE OR REPLACE VIEW fresh AS SELECT * FROM over_fresh;
--> ERROR 42P17
