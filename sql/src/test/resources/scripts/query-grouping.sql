CREATE TABLE s (id int PRIMARY KEY, shop text, day int, amount numeric(6, 2));
INSERT INTO s VALUES (1, 'n', 1, 10), (2, 'n', 1, 20), (3, 'n', 3, NULL), (4, 's', 2, 20), (5, 's', 5, 5), (6, NULL, 5, 1);

SELECT shop, count(*), count(amount), sum(amount), min(day) FROM s GROUP BY shop ORDER BY shop;
--> n|3|2|30.00|1
--> s|2|2|25.00|2
--> NULL|1|1|1.00|5
SELECT count(*), sum(amount), max(id), min(id) FROM s WHERE false;
--> 0|NULL|NULL|NULL
SELECT min(id), max(id) FROM s WHERE shop = 's';
--> 4|5
SELECT shop FROM s GROUP BY 1 HAVING sum(amount) > 20 AND shop > 'a' ORDER BY max(day) DESC;
--> s
--> n
SELECT day % 2 AS odd, (day % 2) + count(*) FROM s GROUP BY odd ORDER BY 1;
--> 0|1
--> 1|6
SELECT count(DISTINCT day), count(*) FILTER (WHERE amount > 9), count(DISTINCT (shop, day)) FROM s;
--> 4|3|5
SELECT string_agg(shop, ',' ORDER BY id DESC), array_agg(DISTINCT day ORDER BY day DESC) FROM s;
--> s,s,n,n,n|{5,3,2,1}
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY day), mode() WITHIN GROUP (ORDER BY amount) FROM s;
--> 2.5|20.00
SELECT id, shop, count(*) FROM s GROUP BY id ORDER BY id DESC LIMIT 1;
--> 6|NULL|1
SELECT shop, (SELECT count(*) FROM s i WHERE i.shop = s.shop AND i.day < max(s.day)) FROM s GROUP BY shop ORDER BY 1;
--> n|2
--> s|1
--> NULL|0
SELECT (SELECT sum(s.day)) FROM s;
--> 17
SELECT 1 FROM s HAVING true;
--> 1
SELECT 1 FROM s WHERE false GROUP BY shop;
SELECT day FROM s GROUP BY shop;
--> ERROR 42803
SELECT (SELECT day) FROM s GROUP BY shop;
--> ERROR 42803
SELECT id FROM s WHERE count(*) > 1;
--> ERROR 42803
SELECT sum(count(*)) FROM s;
--> ERROR 42803
SELECT count(*) FROM s GROUP BY 1;
--> ERROR 42803
SELECT shop FROM s GROUP BY 2;
--> ERROR 42P10
SELECT upper(DISTINCT shop) FROM s;
--> ERROR 42809
SELECT '1'::json GROUP BY 1;
--> ERROR 42883

-- Order, duplicates and limits.
SELECT DISTINCT shop FROM s ORDER BY shop DESC;
--> NULL
--> s
--> n
SELECT DISTINCT ON (shop) shop, id FROM s ORDER BY shop, amount DESC NULLS LAST;
--> n|2
--> s|4
--> NULL|6
SELECT -id AS id FROM s ORDER BY id LIMIT 2;
--> -6
--> -5
SELECT id FROM s ORDER BY amount NULLS FIRST, -id OFFSET 1 ROW FETCH NEXT 2 ROWS ONLY;
--> 6
--> 5
SELECT day FROM s ORDER BY day DESC FETCH FIRST 1 ROW WITH TIES;
--> 5
--> 5
SELECT id FROM s ORDER BY id LIMIT NULL OFFSET (SELECT 5);
--> 6
SELECT id FROM s LIMIT 0;
SELECT DISTINCT shop FROM s ORDER BY id;
--> ERROR 42P10
SELECT DISTINCT ON (shop) id FROM s ORDER BY id;
--> ERROR 42P10
SELECT id AS x, day AS x FROM s ORDER BY x;
--> ERROR 42702
SELECT id FROM s LIMIT -1;
--> ERROR 2201W
SELECT id FROM s LIMIT id;
--> ERROR 42P10

-- Windows.
SELECT id, row_number() OVER w, rank() OVER w, dense_rank() OVER w FROM s WINDOW w AS (ORDER BY day, shop) ORDER BY id;
--> 1|1|1|1
--> 2|2|1|1
--> 3|4|4|3
--> 4|3|3|2
--> 5|5|5|4
--> 6|6|6|5
SELECT id, sum(amount) OVER (PARTITION BY shop ORDER BY day), count(*) OVER () FROM s ORDER BY id;
--> 1|30.00|6
--> 2|30.00|6
--> 3|30.00|6
--> 4|20.00|6
--> 5|25.00|6
--> 6|1.00|6
SELECT id, lag(amount) OVER w, lead(amount, 2, 0) OVER w, ntile(4) OVER w FROM s WINDOW w AS (ORDER BY id) ORDER BY id;
--> 1|NULL|NULL|1
--> 2|10.00|20.00|1
--> 3|20.00|5.00|2
--> 4|NULL|1.00|2
--> 5|20.00|0|3
--> 6|5.00|0|4
SELECT id, first_value(id) OVER w, nth_value(id, 2) OVER (w ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING)
FROM s WINDOW w AS (PARTITION BY shop ORDER BY id) ORDER BY id;
--> 1|1|2
--> 2|1|3
--> 3|1|NULL
--> 4|4|5
--> 5|4|NULL
--> 6|6|NULL
SELECT id, sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW) FROM s ORDER BY id;
--> 1|2
--> 2|4
--> 3|6
--> 4|8
--> 5|10
--> 6|5
SELECT id, sum(id) OVER (ORDER BY day DESC RANGE 2 PRECEDING), sum(id) OVER (ORDER BY day GROUPS 1 PRECEDING) FROM s ORDER BY id;
--> 1|10|3
--> 2|10|3
--> 3|14|7
--> 4|7|7
--> 5|11|14
--> 6|11|14
SELECT id, count(*) OVER (ORDER BY date '2026-01-01' + day RANGE BETWEEN '1 day' PRECEDING AND '1 day' FOLLOWING) FROM s ORDER BY id;
--> 1|3
--> 2|3
--> 3|2
--> 4|4
--> 5|2
--> 6|2
SELECT id, percent_rank() OVER (ORDER BY day), count(*) FILTER (WHERE amount > 9) OVER (ORDER BY id) FROM s ORDER BY id;
--> 1|0|1
--> 2|0|2
--> 3|0.6|2
--> 4|0.4|3
--> 5|0.8|3
--> 6|0.8|3
SELECT shop, sum(sum(amount)) OVER (ORDER BY shop), rank() OVER (ORDER BY count(*)) FROM s GROUP BY shop ORDER BY 1;
--> n|30.00|3
--> s|55.00|2
--> NULL|56.00|1
SELECT id FROM (SELECT id, shop, row_number() OVER (PARTITION BY shop ORDER BY id DESC) AS n FROM s) r
WHERE n = 2 AND shop = 'n' AND id < 3;
--> 2
SELECT id FROM s WHERE rank() OVER () = 1;
--> ERROR 42P20
SELECT rank() FROM s;
--> ERROR 42809
SELECT rank() OVER missing FROM s;
--> ERROR 42704
SELECT sum(rank() OVER ()) FROM s;
--> ERROR 42803
SELECT sum(id) OVER (ORDER BY id ROWS -1 PRECEDING) FROM s;
--> ERROR 22013
SELECT sum(id) OVER (ORDER BY id RANGE -1 PRECEDING) FROM s;
--> ERROR 22013
SELECT sum(id) OVER (ORDER BY shop RANGE 1 PRECEDING) FROM s;
--> ERROR 0A000
