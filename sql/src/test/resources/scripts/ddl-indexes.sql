CREATE TABLE t (id int PRIMARY KEY, a int, b text, j json);
INSERT INTO t SELECT g, g % 10, CASE WHEN g % 7 <> 0 THEN 'v' || g END FROM generate_series(1, 2000) g;
CREATE INDEX by_a ON t (a);
CREATE INDEX by_a ON t (b);
--> ERROR 42P07
CREATE INDEX IF NOT EXISTS by_a ON t (b);
CREATE INDEX t ON t (b);
--> ERROR 42P07
SELECT count(*), min(id), max(id) FROM t WHERE a = 3;
--> 200|3|1993

-- NULLs are distinct, and a failed build leaves nothing behind
CREATE UNIQUE INDEX by_b ON t USING btree (b DESC NULLS LAST);
SELECT b FROM t ORDER BY b DESC NULLS LAST LIMIT 2;
--> v999
--> v998
INSERT INTO t VALUES (0, 0, 'v1');
--> ERROR 23505 by_b
INSERT INTO t VALUES (0, 0, NULL);
CREATE UNIQUE INDEX once ON t (a);
--> ERROR 23505 could not create unique index "once"
DROP INDEX once;
--> ERROR 42704
INSERT INTO t VALUES (-1, 0, 'w');
DROP INDEX by_b;
INSERT INTO t VALUES (-2, 0, 'v1');
SELECT id FROM t WHERE b = 'v1' ORDER BY id;
--> -2
--> 1

-- Generated names
CREATE INDEX ON t (a);
CREATE INDEX ON t (a DESC);
CREATE UNIQUE INDEX ON t (a, id);
CREATE INDEX ON t (a, a, b);
DROP INDEX t_a_idx, t_a_idx1, t_a_id_idx, t_a_a1_b_idx;

-- What cannot be indexed
CREATE VIEW v AS SELECT * FROM t;
CREATE INDEX ON t (z);
--> ERROR 42703
CREATE INDEX ON t (j);
--> ERROR 42704
CREATE INDEX ON v (a);
--> ERROR 42809
CREATE INDEX ON nowhere (a);
--> ERROR 42P01
CREATE INDEX ON t (a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a, a);
--> ERROR 54011
-- differs: only columns are indexed
CREATE INDEX ON t (lower(b));
--> ERROR 0A000
-- differs: an index covers all rows
CREATE INDEX ON t (a) WHERE a > 0;
--> ERROR 0A000

-- Dropping and renaming
DROP INDEX t_pkey;
--> ERROR 2BP01
DROP INDEX t_pkey CASCADE;
--> ERROR 2BP01
DROP INDEX t;
--> ERROR 42809
DROP TABLE by_a;
--> ERROR 42809
DROP INDEX IF EXISTS nothing;
ALTER INDEX by_a RENAME TO renamed;
ALTER INDEX renamed RENAME TO t;
--> ERROR 42P07
ALTER INDEX IF EXISTS by_a RENAME TO other;
ALTER INDEX by_a RENAME TO other;
--> ERROR 42P01
ALTER INDEX t_pkey RENAME TO the_key;
INSERT INTO t VALUES (1);
--> ERROR 23505 the_key
SELECT * FROM renamed;
--> ERROR 42809
DROP INDEX renamed, renamed;
SELECT count(*) FROM t WHERE a = 3;
--> 200

-- A foreign key needs its index
CREATE TABLE p (a int);
CREATE UNIQUE INDEX p_a ON p (a);
CREATE TABLE c (a int REFERENCES p (a));
DROP INDEX p_a;
--> ERROR 2BP01
INSERT INTO c VALUES (1);
--> ERROR 23503
DROP INDEX p_a CASCADE;
INSERT INTO c VALUES (1);

-- An index is built from the transaction's own changes, and over long keys
CREATE TABLE w (k text);
INSERT INTO w VALUES (repeat('x', 900) || 'a'), (repeat('x', 900) || 'a'), (repeat('x', 900) || 'b');
BEGIN;
DELETE FROM w WHERE k LIKE '%a';
INSERT INTO w VALUES (repeat('x', 900) || 'c');
CREATE UNIQUE INDEX ON w (k);
COMMIT;
SELECT right(k, 1) FROM w WHERE k > repeat('x', 900) ORDER BY k DESC;
--> c
--> b
INSERT INTO w VALUES (repeat('x', 900) || 'c');
--> ERROR 23505
