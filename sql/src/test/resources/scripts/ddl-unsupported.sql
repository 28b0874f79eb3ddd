-- What is not done is refused as such.
CREATE TABLE t (id int PRIMARY KEY, a int, b text);
CREATE UNIQUE INDEX i ON t (a);
CREATE VIEW v AS TABLE t;
-- differs: not supported
CREATE INDEX ON t (a) INCLUDE (b);
--> ERROR 0A000
-- differs: not supported
CREATE INDEX ON t (b text_pattern_ops);
--> ERROR 0A000
-- differs: not supported
CREATE INDEX ON t USING hash (a);
--> ERROR 0A000
-- differs: not supported
DROP INDEX CONCURRENTLY IF EXISTS i;
--> ERROR 0A000
-- differs: not supported
CREATE UNIQUE INDEX ON t (a) NULLS NOT DISTINCT;
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD UNIQUE USING INDEX i;
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD UNIQUE (b) DEFERRABLE;
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD CHECK (a > 0) NOT VALID;
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES t MATCH PARTIAL;
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES t ON DELETE SET NULL (a);
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD EXCLUDE USING btree (a WITH =);
--> ERROR 0A000
-- differs: not supported
ALTER TABLE t ADD c int GENERATED ALWAYS AS (a + 1) STORED;
--> ERROR 0A000
-- differs: not supported
CREATE TABLE u () INHERITS (t);
--> ERROR 0A000
-- differs: not supported
CREATE TABLE u (a int PRIMARY KEY USING INDEX TABLESPACE pg_default);
--> ERROR 0A000
-- differs: not supported
CREATE TABLE u (a int) PARTITION BY RANGE ((a + 1));
--> ERROR 0A000
-- differs: not supported
CREATE UNLOGGED TABLE u (a int);
--> ERROR 0A000
-- differs: not supported
CREATE TABLE u (a int) WITH (autovacuum_enabled = false);
--> ERROR 0A000
-- differs: not supported
CREATE VIEW w WITH (security_barrier) AS TABLE t;
--> ERROR 0A000
-- differs: not supported
CREATE VIEW w AS TABLE t WITH CHECK OPTION;
--> ERROR 0A000
-- differs: not supported
CREATE MATERIALIZED VIEW w AS TABLE t;
--> ERROR 0A000
-- differs: not supported
CREATE TYPE mood AS ENUM ('ok');
--> ERROR 0A000
-- differs: not supported
CREATE DOMAIN positive AS int;
--> ERROR 0A000
-- differs: not supported
GRANT SELECT ON t TO PUBLIC WITH GRANT OPTION;
--> ERROR 0A000
-- differs: not supported
COMMENT ON CONSTRAINT t_pkey ON t IS 'x';
--> ERROR 0A000
-- differs: not supported
SELECT * INTO u FROM t;
--> ERROR 0A000
-- differs: not supported
CREATE TABLE u AS WITH gone AS (DELETE FROM t RETURNING *) TABLE gone;
--> ERROR 0A000

-- These are only hints
CREATE GLOBAL TEMP TABLE hinted (z int CONSTRAINT n NOT NULL CONSTRAINT d DEFAULT 1, LIKE v INCLUDING STORAGE) WITH (fillfactor = 70);
ALTER TABLE ONLY t OWNER TO CURRENT_USER;
