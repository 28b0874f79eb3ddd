-- differs: PostgreSQL has none of this
CREATE MEMORY TABLESPACE fast;
CREATE DISK TABLESPACE slow;
CREATE TABLE r (id int PRIMARY KEY, day date NOT NULL, note text) PARTITION BY RANGE (day) (
  PARTITION z VALUES LESS THAN ('2026-01-01') TABLESPACE slow,
  PARTITION a VALUES LESS THAN ('2027-01-01') TABLESPACE fast,
  PARTITION rest VALUES DEFAULT);
CREATE INDEX by_day ON r (day);
CREATE INDEX by_note ON r (note) TABLESPACE slow;
INSERT INTO r VALUES (1, '2025-05-05'), (2, '2026-05-05'), (3, '2026-06-06');
SELECT ordinal, partition_name, tablespace_name, bounds, row_count, hot_bytes, cold_bytes, writes FROM sys.partitions ORDER BY 1;
--> 1|z|slow|FOR VALUES FROM (MINVALUE) TO ('2026-01-01')|1|0|4096|1
--> 2|a|fast|FOR VALUES FROM ('2026-01-01') TO ('2027-01-01')|2|4096|0|2
--> 3|rest|main|DEFAULT|0|0|0|0
SELECT index_name, is_unique, is_ready, scope, tablespace_name, hot_bytes, cold_bytes FROM sys.indexes ORDER BY 1;
--> by_day|f|t|LOCAL|NULL|4096|4096
--> by_note|f|t|LOCAL|slow|0|8192
--> r_pkey|t|t|GLOBAL|main|4096|0
SELECT count(note) FROM r PARTITION (a) WHERE id + 0 > 0 AND day + 0 > '2000-01-01';
--> 0
SELECT partition_name FROM sys.partitions WHERE reads > 0;
--> a
ALTER TABLE r ACCESS PARTITION z READ ONLY;
ALTER TABLE r ACCESS READ APPEND;
SELECT access FROM sys.partitions ORDER BY ordinal;
--> READ ONLY
--> READ APPEND
--> READ APPEND

CREATE TABLE l (k text) PARTITION BY LIST (k) (PARTITION other VALUES DEFAULT, PARTITION odd VALUES ('it''s', NULL));
CREATE TABLE h (k int) PARTITION BY HASH (k) (PARTITION y, PARTITION x);
CREATE TABLE m (a int, b numeric) PARTITION BY RANGE (a, b) (
  PARTITION c VALUES LESS THAN (-1, 2.5), PARTITION b VALUES LESS THAN (-1, MAXVALUE), PARTITION a VALUES LESS THAN (MAXVALUE, MAXVALUE));
CREATE TABLE plain (k int PRIMARY KEY) TABLESPACE fast;
INSERT INTO plain VALUES (1), (2);
SELECT table_name, partition_name, bounds FROM sys.partitions WHERE table_name <> 'r' ORDER BY 1, ordinal;
--> h|y|FOR VALUES WITH (MODULUS 2, REMAINDER 0)
--> h|x|FOR VALUES WITH (MODULUS 2, REMAINDER 1)
--> l|odd|FOR VALUES IN ('it''s', NULL)
--> l|other|DEFAULT
--> m|c|FOR VALUES FROM (MINVALUE, MINVALUE) TO (-1, 2.5)
--> m|b|FOR VALUES FROM (-1, 2.5) TO (-1, MAXVALUE)
--> m|a|FOR VALUES FROM (-1, MAXVALUE) TO (MAXVALUE, MAXVALUE)
--> plain|NULL|NULL

-- The costly columns are there however they are reached.
CREATE VIEW sizes AS SELECT * FROM sys.partitions;
SELECT row_count FROM sizes WHERE table_name = 'plain';
--> 2
SELECT count(*) FROM sys.partitions JOIN (VALUES (2::bigint)) v (row_count) USING (row_count);
--> 2
SELECT count(*) FROM sys.partitions NATURAL JOIN (VALUES (2::bigint)) v (row_count);
--> 2
SELECT n FROM sys.partitions p (s, t, p, o, ts, b, a, n) WHERE t = 'plain';
--> 2
SELECT (SELECT p.row_count) FROM sys.partitions p WHERE table_name = 'plain';
--> 2
INSERT INTO sys.jobs (id) VALUES (1);
--> ERROR 42809
CREATE TABLE sys.mine (a int);
--> ERROR 42501
