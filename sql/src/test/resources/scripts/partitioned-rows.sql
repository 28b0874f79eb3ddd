-- differs: PostgreSQL has neither this syntax nor global indexes
CREATE MEMORY TABLESPACE fast;
CREATE DISK TABLESPACE slow;
CREATE TABLE o (id int PRIMARY KEY, placed date, code text UNIQUE, n int) PARTITION BY RANGE (placed) (PARTITION y25 VALUES LESS THAN ('2026-01-01') TABLESPACE slow, PARTITION y26 VALUES LESS THAN ('2027-01-01') TABLESPACE fast, PARTITION rest VALUES DEFAULT);
CREATE INDEX ON o (n);
INSERT INTO o VALUES (1, '2025-05-05', 'a', 3), (2, '2026-01-01', 'b', 1), (3, NULL, 'c', 2), (4, '2030-01-01', NULL, 0);

-- The plan names the partitions that it reads.
EXPLAIN (COSTS OFF) SELECT * FROM o WHERE placed < '2026-01-01';
--> Seq Scan on o
-->   Filter: (o.placed < '2026-01-01')
-->   Partitions: y25
EXPLAIN (COSTS OFF) SELECT * FROM o WHERE placed BETWEEN '2025-12-31' AND '2026-12-31';
--> Seq Scan on o
-->   Filter: ((o.placed >= '2025-12-31') AND (o.placed <= '2026-12-31'))
-->   Partitions: y25, y26
EXPLAIN (COSTS OFF) SELECT * FROM o WHERE placed IS NULL OR placed IN ('2026-02-02', '2026-03-03');
--> Seq Scan on o
-->   Filter: ((o.placed IS NULL) OR (o.placed = ANY ('{2026-02-02,2026-03-03}')))
-->   Partitions: y26, rest
EXPLAIN (COSTS OFF) SELECT * FROM o WHERE placed > '2026-06-01' AND placed < '2026-01-01';
--> Seq Scan on o
-->   Filter: ((o.placed > '2026-06-01') AND (o.placed < '2026-01-01'))
-->   Partitions: none
EXPLAIN (COSTS OFF) SELECT * FROM o WHERE id = 2;
--> Global Index Lookup using o_pkey on o
-->   Index Cond: (o.id = 2)
-->   Partitions: y25, y26, rest
EXPLAIN (COSTS OFF) SELECT * FROM o PARTITION (y26) ORDER BY n;
--> Sort
-->   Sort Key: o.n
-->   ->  Seq Scan on o
-->         Partitions: y26
EXPLAIN (COSTS OFF) SELECT * FROM (VALUES (date '2026-01-01')) v (d) JOIN o ON placed = d;
--> Nested Loop
-->   ->  Result
-->   ->  Seq Scan on o
-->         Filter: (o.placed = column1)
-->         Partitions: chosen while running, by (o.placed = column1)
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) SELECT id FROM (VALUES (date '2026-01-01')) v (d) JOIN o ON placed = d;
--> Nested Loop (actual rows=1 loops=1)
-->   ->  Result (actual rows=1 loops=1)
-->   ->  Seq Scan on o (actual rows=1 loops=1)
-->         Filter: (o.placed = column1)
-->         Partitions: y26
-->         Reads: hot=1 cold=0

-- Keys hold across partitions, and rows move between them.
INSERT INTO o VALUES (1, '2026-02-02');
--> ERROR 23505 duplicate key value violates unique constraint "o_pkey"
INSERT INTO o VALUES (9, '2026-02-02', 'a');
--> ERROR 23505 duplicate key value violates unique constraint "o_code_key"
UPDATE o SET placed = '2026-07-07' WHERE code = 'a';
SELECT id FROM o PARTITION (y26) ORDER BY n;
--> 2
--> 1
INSERT INTO o VALUES (1, '2020-01-01') ON CONFLICT (id) DO UPDATE SET placed = excluded.placed RETURNING *;
--> 1|2020-01-01|a|3
SELECT id FROM o ORDER BY n DESC LIMIT 3;
--> 1
--> 3
--> 2
SELECT id FROM o WHERE code = 'a' FOR UPDATE;
--> 1
INSERT INTO o PARTITION (y25) VALUES (9, '2026-02-02');
--> ERROR 23514 the key (placed)=(2026-02-02) does not belong in partition "y25" of table "o"
UPDATE o PARTITION (y25) SET placed = NULL;
--> ERROR 23514 the key (placed)=(null) does not belong in partition "y25" of table "o"
SELECT * FROM o PARTITION (y24);
--> ERROR 42704 table "o" has no partition "y24"

-- Foreign keys lead to and from partitions.
CREATE TABLE line (o int REFERENCES o ON DELETE CASCADE ON UPDATE CASCADE, item int, PRIMARY KEY (o, item)) PARTITION BY HASH (o) PARTITIONS 4;
CREATE TABLE note (o int, item int, FOREIGN KEY (o, item) REFERENCES line ON UPDATE CASCADE);
INSERT INTO line SELECT o, item FROM generate_series(1, 3) o, generate_series(1, 2) item;
INSERT INTO note VALUES (2, 1);
INSERT INTO line VALUES (8, 1);
--> ERROR 23503
INSERT INTO note VALUES (2, 7);
--> ERROR 23503
UPDATE o SET id = id + 10, placed = NULL WHERE id = 2;
SELECT * FROM note;
--> 12|1
DELETE FROM o WHERE id = 12;
--> ERROR 23503
DELETE FROM o WHERE id = 1;
SELECT o, count(*) FROM line GROUP BY o ORDER BY o;
--> 3|2
--> 12|2

-- The keys of a truncated partition are free again, and no longer parents.
INSERT INTO o VALUES (5, '2025-01-01', 'e');
ALTER TABLE o TRUNCATE PARTITION y25;
SELECT count(*) FROM o WHERE id = 5 OR code = 'e';
--> 0
INSERT INTO line VALUES (5, 1);
--> ERROR 23503
INSERT INTO o VALUES (5, '2025-01-01', 'f'), (6, NULL, 'e') RETURNING id;
--> 5
--> 6

-- Rows make their own partitions.
CREATE TABLE by_month (d date) PARTITION BY RANGE (d) INTERVAL '3 months';
CREATE TABLE by_week (t timestamptz) PARTITION BY RANGE (t) INTERVAL '7 days';
CREATE TABLE by_hours (t timestamp) PARTITION BY RANGE (t) INTERVAL '6 hours';
CREATE TABLE by_number (n smallint) PARTITION BY RANGE (n) INTERVAL 1000 (PARTITION low VALUES LESS THAN (-1500));
INSERT INTO by_month VALUES ('2026-02-28'), ('1999-12-31');
INSERT INTO by_week VALUES ('2026-12-23 12:00+00'), ('1999-12-31 00:00+00');
INSERT INTO by_hours VALUES ('2026-12-23 11:59:59.999'), ('2026-12-23 00:00');
INSERT INTO by_number VALUES (-1200), (0), (999), (32767);
SELECT table_name, partition_name, bounds FROM sys.partitions WHERE table_name LIKE 'by%' ORDER BY 1, 2;
--> by_hours|p20261223|FOR VALUES FROM ('2026-12-23 00:00:00') TO ('2026-12-23 06:00:00')
--> by_hours|p20261223_060000|FOR VALUES FROM ('2026-12-23 06:00:00') TO ('2026-12-23 12:00:00')
--> by_month|p19991001|FOR VALUES FROM ('1999-10-01') TO ('2000-01-01')
--> by_month|p20260101|FOR VALUES FROM ('2026-01-01') TO ('2026-04-01')
--> by_number|low|FOR VALUES FROM (MINVALUE) TO (-1500)
--> by_number|p0|FOR VALUES FROM (0) TO (1000)
--> by_number|p32000|FOR VALUES FROM (32000) TO (33000)
--> by_number|p_1500|FOR VALUES FROM (-1500) TO (-1000)
--> by_week|p19991227|FOR VALUES FROM ('1999-12-27 00:00:00+00') TO ('2000-01-03 00:00:00+00')
--> by_week|p20261221|FOR VALUES FROM ('2026-12-21 00:00:00+00') TO ('2026-12-28 00:00:00+00')
SELECT max(n) FROM by_number;
--> 32767
INSERT INTO by_month VALUES ('infinity');
--> ERROR 23514 no partition of table "by_month" takes the key (d)=(infinity)
INSERT INTO by_month VALUES (NULL);
--> ERROR 23514 no partition of table "by_month" takes the key (d)=(null)
