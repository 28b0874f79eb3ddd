CREATE TABLE t (id int PRIMARY KEY, g int, v int);
CREATE TABLE u (g int, w int);
INSERT INTO t VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, NULL, 40);
INSERT INTO u VALUES (1, 10), (1, 10), (2, NULL), (3, 30);

SELECT id, (SELECT sum(w) FROM u WHERE u.g = t.g) FROM t ORDER BY 1;
--> 1|20
--> 2|20
--> 3|NULL
--> 4|NULL
SELECT id FROM t WHERE EXISTS (SELECT FROM u WHERE u.g = t.g AND w = v);
--> 1
SELECT id FROM t WHERE NOT EXISTS (SELECT 1 FROM u WHERE u.g = t.g) ORDER BY 1;
--> 4
SELECT id FROM t WHERE g IN (SELECT g FROM u) ORDER BY 1;
--> 1
--> 2
--> 3
SELECT id FROM t WHERE (g, v) IN (SELECT g, w FROM u);
--> 1
SELECT id FROM t WHERE v NOT IN (SELECT w FROM u);
SELECT id, v IN (SELECT w FROM u), (g, v) NOT IN (SELECT g, w FROM u) FROM t ORDER BY 1;
--> 1|t|f
--> 2|NULL|t
--> 3|NULL|NULL
--> 4|NULL|NULL
SELECT id, v > ALL (SELECT w FROM u WHERE w > 0), v >= ANY (SELECT w FROM u WHERE u.g = t.g) FROM t ORDER BY 1;
--> 1|f|t
--> 2|f|t
--> 3|NULL|NULL
--> 4|t|f
SELECT NULL IN (SELECT 1 WHERE false), 1 = ALL (SELECT 2 WHERE false), '10' IN (SELECT w FROM u);
--> f|t|t
SELECT id FROM t WHERE v = (SELECT max(v) FROM t i WHERE i.g = t.g);
--> 2
SELECT id, (SELECT (SELECT t.id + u.w) FROM u WHERE g = 3) FROM t ORDER BY 1 LIMIT 2;
--> 1|31
--> 2|32
SELECT ARRAY(SELECT v FROM t ORDER BY id DESC);
--> {40,NULL,20,10}
SELECT id FROM t WHERE (g, v) = (SELECT g, w FROM u ORDER BY g LIMIT 1);
--> 1
SELECT count(DISTINCT r) FROM (SELECT (SELECT random()) AS r FROM t) s;
--> 1
SELECT count(DISTINCT r) FROM (SELECT (SELECT random() + 0 * id) AS r FROM t) s;
--> 4
SELECT (SELECT g FROM u);
--> ERROR 21000
SELECT (SELECT g, w FROM u);
--> ERROR 42601
SELECT 1 IN (SELECT g, w FROM u);
--> ERROR 42601
SELECT 1 IN (SELECT 'x'::text);
--> ERROR 42883

-- Lists, arrays and rows.
SELECT 1 IN (2, NULL), 1 IN (1, NULL), 1 NOT IN (2, 3), 1.5 IN (1, 1.50), 'a' IN ('b', 'a');
--> NULL|t|t|t|t
SELECT id FROM t WHERE 1 IN (g, v) ORDER BY 1;
--> 1
--> 2
SELECT id FROM t WHERE (id, g) IN ((1, 1), (2, 2), (3, 2)) ORDER BY 1;
--> 1
--> 3
SELECT id FROM t WHERE id = ANY ('{4,2,9}') ORDER BY 1;
--> 2
--> 4
SELECT id FROM t WHERE id <> ALL (ARRAY[1, 2]) AND 3 < ANY (ARRAY[id, g]);
--> 4
SELECT 'ab' LIKE ANY (ARRAY['x%', 'a%']), 1 = ANY (NULL::int[]), 1 = ALL ('{}'::int[]);
--> t|NULL|t
SELECT (1, 2) < (1, 3), (1, NULL) < (2, 0), (1, NULL) < (1, 0), (1, 2) <> (1, NULL), (2, 1) >= (2, 1);
--> t|t|NULL|NULL|t
SELECT (1, NULL) IS NULL, (1, NULL) IS NOT NULL, (1, NULL) IS DISTINCT FROM (1, NULL);
--> f|f|f
SELECT 2 BETWEEN SYMMETRIC 3 AND 1, 1 + 1 NOT BETWEEN 3 AND NULL, NULL::bool IS NOT TRUE;
--> t|t|t
SELECT (1, 2) = (1, 2, 3);
--> ERROR 42601
SELECT 1 = ANY (1);
--> ERROR 42809
SELECT 1 IN (1, 'x');
--> ERROR 22P02

-- Set operations.
SELECT g FROM t UNION SELECT g FROM u ORDER BY 1;
--> 1
--> 2
--> 3
--> NULL
SELECT g FROM t INTERSECT ALL SELECT g FROM u ORDER BY g;
--> 1
--> 1
--> 2
SELECT g FROM t EXCEPT SELECT g FROM u;
--> NULL
SELECT v FROM t UNION ALL SELECT 2.5 UNION ALL SELECT '7' ORDER BY 1 DESC NULLS LAST LIMIT 4 OFFSET 1;
--> 20
--> 10
--> 7
--> 2.5
(SELECT id FROM t ORDER BY id DESC LIMIT 1) UNION ALL (SELECT w FROM u ORDER BY w LIMIT 1) ORDER BY 1;
--> 4
--> 10
SELECT * FROM (SELECT id, 't' AS side FROM t UNION ALL SELECT g, 'u' FROM u) s WHERE id = 3 AND side = 'u';
--> 3|u
SELECT 1 UNION SELECT 1, 2;
--> ERROR 42601
SELECT 1 UNION SELECT now();
--> ERROR 42804

-- Common tables.
WITH s AS (SELECT g, count(*) AS n FROM t GROUP BY g) SELECT a.g, b.g FROM s a JOIN s b ON a.n > b.n ORDER BY 1, 2;
--> 1|2
--> 1|NULL
WITH t (n) AS (SELECT max(id) FROM t), more AS MATERIALIZED (SELECT n + 1 FROM t) SELECT * FROM more;
--> 5
WITH r AS (SELECT random() AS x) SELECT a.x = b.x FROM r a, r b;
--> t
SELECT id, (WITH m AS (SELECT w FROM u WHERE u.g = t.g) SELECT count(*) FROM m a, m b) FROM t ORDER BY 1;
--> 1|4
--> 2|4
--> 3|1
--> 4|0
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) SELECT sum(i) FROM n;
--> 500500
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n LIMIT 2;
--> 1
--> 2
WITH RECURSIVE n (i) AS (SELECT 0 UNION SELECT (i + 1) % 3 FROM n) SELECT * FROM n ORDER BY 1;
--> 0
--> 1
--> 2
CREATE TABLE tree AS SELECT i AS id, i / 2 AS parent FROM generate_series(1, 500) i;
WITH RECURSIVE below AS (
  SELECT id, ARRAY[id] AS path FROM tree WHERE id = 31
  UNION ALL SELECT tree.id, path || tree.id FROM tree JOIN below ON parent = below.id)
SELECT count(*), max(path) FROM below;
--> 20|{31,63,127,255}
WITH RECURSIVE first AS (SELECT * FROM second), second AS (SELECT 1 UNION SELECT 2) SELECT count(*) FROM first;
--> 2
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 0.5 FROM n) SELECT * FROM n;
--> ERROR 42804
WITH RECURSIVE n (i) AS (SELECT i FROM n) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT a.i FROM n a, n b) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT (SELECT i FROM n)) SELECT * FROM n;
--> ERROR 42P19
WITH a AS (SELECT 1), a AS (SELECT 2) SELECT 3;
--> ERROR 42712
