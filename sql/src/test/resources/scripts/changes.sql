CREATE TABLE t (id serial PRIMARY KEY, code varchar(3) UNIQUE, n int NOT NULL DEFAULT 7 CHECK (n < 100));
INSERT INTO t (code) VALUES ('a'), ('b') RETURNING *;
--> 1|a|7
--> 2|b|7
INSERT INTO t VALUES (DEFAULT, 'c', 1.6), (10, NULL, DEFAULT) RETURNING id, n * 2 AS twice;
--> 3|4
--> 10|14
INSERT INTO t DEFAULT VALUES RETURNING id, code;
--> 4|NULL
INSERT INTO t (id, n) SELECT id + 100, '5' FROM t WHERE id < 3 RETURNING id;
--> 101
--> 102
INSERT INTO t (id, code) VALUES (50, 'long');
--> ERROR 22001
INSERT INTO t (id, n) VALUES (50, NULL);
--> ERROR 23502
INSERT INTO t (id, n) VALUES (50, 1), (51, 100);
--> ERROR 23514
INSERT INTO t (id, code) VALUES (50, 'z'), (51, 'a');
--> ERROR 23505
INSERT INTO t (id, n) VALUES (50, true);
--> ERROR 42804
INSERT INTO t (id, id) VALUES (1, 2);
--> ERROR 42701
INSERT INTO t (id) VALUES (1, 2);
--> ERROR 42601
INSERT INTO t (id, n) VALUES (1);
--> ERROR 42601
INSERT INTO t (nn) VALUES (1);
--> ERROR 42703
SELECT count(*) FROM t;
--> 7

-- Conflicts.
INSERT INTO t (id, code) VALUES (1, 'x'), (20, 'a'), (21, 'y'), (22, 'y') ON CONFLICT DO NOTHING RETURNING id;
--> 21
INSERT INTO t AS o (id, code, n) VALUES (30, 'a', 1), (31, 'b', 50), (32, 'w', 2)
ON CONFLICT (code) DO UPDATE SET n = o.n + excluded.n WHERE excluded.n < 10 RETURNING *;
--> 1|a|8
--> 32|w|2
INSERT INTO t (id) VALUES (1) ON CONFLICT ON CONSTRAINT t_pkey DO UPDATE SET n = (SELECT max(n) FROM t) + 1 RETURNING n;
--> 9
INSERT INTO t (id) VALUES (1), (1) ON CONFLICT (id) DO UPDATE SET n = 0;
--> ERROR 21000
INSERT INTO t (id, code) VALUES (40, 'a') ON CONFLICT (id) DO NOTHING;
--> ERROR 23505
INSERT INTO t (id) VALUES (1) ON CONFLICT (n) DO NOTHING;
--> ERROR 42P10
INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = n + 1;
--> ERROR 42702
INSERT INTO t (id) VALUES (1) ON CONFLICT DO UPDATE SET n = 1;
--> ERROR 42601

-- Updates see the rows as they were, and change each once.
UPDATE t SET id = id + 1000, n = id WHERE id BETWEEN 2 AND 3 RETURNING id, n;
--> 1002|2
--> 1003|3
UPDATE t SET (code, n) = (SELECT 'q', count(*) FROM t i WHERE i.id < t.id) WHERE id = 10 RETURNING *;
--> 10|q|2
UPDATE t SET n = DEFAULT, code = NULL WHERE code = 'q' RETURNING *;
--> 10|NULL|7
UPDATE t SET n = n + v.d FROM (VALUES (1, 1), (1, 1), (4, 2)) v (id, d) WHERE v.id = t.id AND t.id = 1 RETURNING t.n, v.d;
--> 10|1
UPDATE t SET n = n * 20;
--> ERROR 23514
UPDATE t SET code = 'a' WHERE id = 4;
--> ERROR 23505
UPDATE t SET n = 1, n = 2;
--> ERROR 42601
UPDATE t SET n = max(n);
--> ERROR 42803
DELETE FROM t USING t other WHERE t.id = other.id + 100 RETURNING t.id, other.code;
--> 101|a
DELETE FROM t WHERE id IN (SELECT id FROM t ORDER BY id DESC LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING id;
--> 1003
SELECT * FROM t ORDER BY id;
--> 1|a|10
--> 4|NULL|7
--> 10|NULL|7
--> 21|y|7
--> 32|w|2
--> 102|NULL|5
--> 1002|b|2

-- Changes in WITH.
CREATE TABLE archive (id int, code text);
WITH moved AS (DELETE FROM t WHERE id > 30 RETURNING id, code) INSERT INTO archive SELECT * FROM moved;
WITH unread AS (UPDATE archive SET id = 0) SELECT * FROM archive ORDER BY id;
--> 32|w
--> 102|NULL
--> 1002|b
SELECT * FROM archive ORDER BY code;
--> 0|b
--> 0|w
--> 0|NULL
WITH gone AS (DELETE FROM archive) SELECT * FROM gone;
--> ERROR 0A000
SELECT * FROM (WITH gone AS (DELETE FROM archive RETURNING id) SELECT * FROM gone) s;
--> ERROR 0A000

-- Identity.
CREATE TABLE i (id int GENERATED ALWAYS AS IDENTITY, v int);
INSERT INTO i VALUES (5, 1);
--> ERROR 428C9
INSERT INTO i VALUES (DEFAULT, 1), (DEFAULT, 2) RETURNING id;
--> 1
--> 2
INSERT INTO i OVERRIDING SYSTEM VALUE VALUES (9, 3) RETURNING id;
--> 9
INSERT INTO i OVERRIDING USER VALUE SELECT 9, 4 RETURNING id;
--> 3
UPDATE i SET id = 1;
--> ERROR 428C9

-- Locking clauses.
SELECT id FROM t ORDER BY id LIMIT 1 FOR UPDATE NOWAIT;
--> 1
SELECT t.id FROM t LEFT JOIN archive USING (id) WHERE t.id = 1 FOR SHARE OF t;
--> 1
SELECT * FROM (SELECT id FROM t) s WHERE id = 1 FOR KEY SHARE;
--> 1
SELECT t.id FROM t LEFT JOIN archive USING (id) FOR UPDATE;
--> ERROR 0A000
SELECT count(*) FROM t FOR UPDATE;
--> ERROR 0A000
SELECT id FROM t UNION SELECT 1 FOR UPDATE;
--> ERROR 0A000
SELECT id FROM t FOR UPDATE OF other;
--> ERROR 42P01
