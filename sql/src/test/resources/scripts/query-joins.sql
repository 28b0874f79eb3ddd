CREATE TABLE a (id int PRIMARY KEY, k int, x text);
CREATE TABLE b (id bigint PRIMARY KEY, k smallint, y text);
CREATE TABLE c (k numeric, z text);
CREATE INDEX ON b (k);
INSERT INTO a VALUES (1, 10, 'a1'), (2, 20, 'a2'), (3, NULL, 'a3'), (4, 20, 'a4');
INSERT INTO b VALUES (1, 20, 'b1'), (2, 30, 'b2'), (5, NULL, 'b5'), (6, 20, 'b6');
INSERT INTO c VALUES (10.0, 'c1'), (30, 'c2'), (20.5, 'c3');

SELECT x, y FROM a JOIN b ON a.k = b.k ORDER BY 1, 2;
--> a2|b1
--> a2|b6
--> a4|b1
--> a4|b6
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k AND b.id > 1 ORDER BY 1, 2;
--> a1|NULL
--> a2|b6
--> a3|NULL
--> a4|b6
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k AND a.id > 2 ORDER BY 1, 2;
--> a1|NULL
--> a2|NULL
--> a3|NULL
--> a4|b1
--> a4|b6
SELECT x, y FROM a RIGHT JOIN b ON a.k = b.k ORDER BY 2, 1;
--> a2|b1
--> a4|b1
--> NULL|b2
--> NULL|b5
--> a2|b6
--> a4|b6
SELECT x, y FROM a FULL JOIN b ON a.k = b.k AND a.id = 2 ORDER BY 1, 2;
--> a1|NULL
--> a2|b1
--> a2|b6
--> a3|NULL
--> a4|NULL
--> NULL|b2
--> NULL|b5
SELECT x FROM a LEFT JOIN b ON a.k = b.k WHERE b.id IS NULL ORDER BY 1;
--> a1
--> a3
SELECT x, y FROM a LEFT JOIN b ON a.k = b.k WHERE y <> 'b1' ORDER BY 1;
--> a2|b6
--> a4|b6
SELECT x, y FROM a LEFT JOIN b ON false WHERE a.id < 3 ORDER BY 1;
--> a1|NULL
--> a2|NULL
SELECT count(*) FROM a CROSS JOIN b, c;
--> 48
SELECT x, z FROM a JOIN c ON a.k = c.k;
--> a1|c1
SELECT x, z FROM a JOIN c ON a.k > c.k ORDER BY 1, 2;
--> a2|c1
--> a4|c1
SELECT x, y, z FROM c LEFT JOIN (a JOIN b ON a.id = b.id) ON c.k = b.k ORDER BY 3;
--> NULL|NULL|c1
--> a2|b2|c2
--> NULL|NULL|c3
SELECT x, y, z FROM a LEFT JOIN b ON a.id = b.id LEFT JOIN c ON c.k = coalesce(b.k, 10) ORDER BY 1;
--> a1|b1|NULL
--> a2|b2|c2
--> a3|NULL|c1
--> a4|NULL|c1
SELECT x, one FROM a LEFT JOIN (SELECT id, 1 AS one FROM b) s USING (id) ORDER BY 1;
--> a1|1
--> a2|1
--> a3|NULL
--> a4|NULL
-- differs: a full join needs no equality
SELECT x, z FROM a FULL JOIN c ON a.k > c.k ORDER BY 1, 2;
--> a1|NULL
--> a2|c1
--> a3|NULL
--> a4|c1
--> NULL|c2
--> NULL|c3

-- Shared columns come first, once.
SELECT * FROM a JOIN b USING (id) ORDER BY 1;
--> 1|10|a1|20|b1
--> 2|20|a2|30|b2
SELECT * FROM a FULL JOIN c USING (k) ORDER BY 1, 2;
--> 10|1|a1|c1
--> 20|2|a2|NULL
--> 20|4|a4|NULL
--> 20.5|NULL|NULL|c3
--> 30|NULL|NULL|c2
--> NULL|3|a3|NULL
SELECT id, a.id, b.id FROM a RIGHT JOIN b USING (id) ORDER BY 1;
--> 1|1|1
--> 2|2|2
--> 5|NULL|5
--> 6|NULL|6
SELECT * FROM a NATURAL LEFT JOIN c ORDER BY id;
--> 10|1|a1|c1
--> 20|2|a2|NULL
--> NULL|3|a3|NULL
--> 20|4|a4|NULL
SELECT j.p, j.y FROM (a JOIN b USING (id)) AS j (p) ORDER BY 1;
--> 1|b1
--> 2|b2
SELECT * FROM a JOIN b USING (x);
--> ERROR 42703
SELECT * FROM a JOIN b USING (id, id);
--> ERROR 42701
SELECT a.id FROM (a JOIN b USING (id)) j;
--> ERROR 42P01

-- Lateral items.
SELECT x, n FROM a, LATERAL (SELECT count(*) AS n FROM b WHERE b.k = a.k) s ORDER BY 1;
--> a1|0
--> a2|2
--> a3|0
--> a4|2
SELECT x, y FROM a LEFT JOIN LATERAL (SELECT y FROM b WHERE b.k = a.k ORDER BY id DESC LIMIT 1) s ON true ORDER BY 1;
--> a1|NULL
--> a2|b6
--> a3|NULL
--> a4|b6
SELECT id, g FROM a, generate_series(3, a.id) g ORDER BY 1, 2;
--> 3|3
--> 4|3
--> 4|4
SELECT id, v FROM a LEFT JOIN LATERAL (SELECT a.x AS v WHERE a.id > 3) s ON true ORDER BY 1;
--> 1|NULL
--> 2|NULL
--> 3|NULL
--> 4|a4
SELECT * FROM a, (SELECT a.id) s;
--> ERROR 42P01
SELECT * FROM a RIGHT JOIN LATERAL (SELECT a.id) s ON true;
--> ERROR 42P10

-- Functions and lists as tables.
SELECT * FROM generate_series(5, 1, -2) WITH ORDINALITY AS t (n, place);
--> 5|1
--> 3|2
--> 1|3
SELECT * FROM unnest(ARRAY[1, 2], ARRAY['x']) AS t (n, s);
--> 1|x
--> 2|NULL
SELECT * FROM upper('x') u;
--> X
SELECT id, generate_series(1, id), unnest(ARRAY['p']) FROM a WHERE id < 3 ORDER BY 1, 2;
--> 1|1|p
--> 2|1|p
--> 2|2|NULL
SELECT * FROM (VALUES (1, 'one'), (2.5, NULL)) v (n) ORDER BY n DESC;
--> 2.5|NULL
--> 1|one
VALUES (2), (1), (3) ORDER BY column1 LIMIT 2;
--> 1
--> 2
VALUES (1), (1, 2);
--> ERROR 42601
VALUES (1), (true);
--> ERROR 42804

-- Names.
SELECT id FROM a, b;
--> ERROR 42702
SELECT * FROM a, a;
--> ERROR 42712
SELECT a.id FROM a other;
--> ERROR 42P01
SELECT public.a.x FROM a WHERE id = 1;
--> a1
SELECT * FROM a, b JOIN c ON c.k = a.k;
--> ERROR 42P01
SELECT * FROM a t (p, q, r, s);
--> ERROR 42P10
SELECT idd FROM a;
--> ERROR 42703 "id"
SELECT * FROM aa;
--> ERROR 42P01 "a"
SELECT uper(x) FROM a;
--> ERROR 42883 "upper"
SELECT * FROM a JOIN b ON a.id;
--> ERROR 42804
SELECT *;
--> ERROR 42601
