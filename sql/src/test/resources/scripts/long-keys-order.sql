-- Keys on both sides of the length at which they are abbreviated, in a primary key and an index at once.
CREATE TABLE t (k text PRIMARY KEY, s text, g int, n int);
CREATE INDEX ON t (s DESC);
CREATE INDEX ON t (g);
INSERT INTO t SELECT repeat('k', 452 + i % 20) || i, repeat('s', 452 + i % 19) || i % 7, i % 50, i FROM generate_series(1, 3000) i;
ANALYZE t;
SELECT array(SELECT n FROM t ORDER BY k LIMIT 8), array(SELECT n FROM t ORDER BY k DESC LIMIT 8);
--> {100,1000,1020,1040,1060,1080,1100,1120}|{999,99,979,959,939,919,899,879}
SELECT array(SELECT n FROM t WHERE g = 19 ORDER BY k LIMIT 8), array(SELECT n FROM t ORDER BY g DESC, k DESC LIMIT 8);
--> {1069,1169,1269,1369,1469,1569,1669,169}|{999,99,899,799,699,599,499,399}
SELECT array(SELECT n FROM t ORDER BY s DESC, k LIMIT 8), array(SELECT n FROM t ORDER BY s, k DESC LIMIT 8);
--> {2260,1861,1462,1063,664,265,2925,2526}|{399,798,1197,1596,1995,2394,2793,133}
SELECT sum((SELECT count(*) FROM t WHERE s = repeat('s', i) || 3) * i) FROM generate_series(450, 472) i;
--> 197765
SELECT sum((SELECT count(*) FROM t WHERE s > repeat('s', i) || 3 AND s <= repeat('s', i) || 5) * i) FROM generate_series(450, 472) i;
--> 395074
SELECT sum((SELECT count(*) FROM t WHERE k >= repeat('k', i) || 2 AND k < repeat('k', i) || 25) * i) FROM generate_series(450, 472) i;
--> 256499
UPDATE t SET k = k || '!' WHERE g < 10;
DELETE FROM t WHERE s = repeat('s', 470) || 1;
ALTER TABLE t DROP CONSTRAINT t_pkey;
INSERT INTO t SELECT k, s, g, -n FROM t WHERE g = 3;
SELECT count(*), sum(n), (SELECT count(*) FROM t WHERE g = 3), (SELECT sum(n) FROM t WHERE s = repeat('s', 469) || 2) FROM t;
--> 3038|4379611|120|30016
