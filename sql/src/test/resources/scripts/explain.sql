-- differs: all plans here are Thermocline's own
CREATE TABLE customer (id int PRIMARY KEY, name text, country int, joined timestamp);
CREATE TABLE orders (id bigint PRIMARY KEY, customer int, placed date, total numeric);
CREATE TABLE country (code int, name text);
CREATE INDEX ON customer (name);
CREATE INDEX ON customer (joined);
CREATE INDEX ON orders (customer, placed DESC);
CREATE VIEW spending AS SELECT customer, sum(total) AS spent FROM orders GROUP BY customer;
INSERT INTO country SELECT i, 'c' || i FROM generate_series(1, 50) i;
INSERT INTO customer SELECT i, 'n' || i, i % 50, timestamp '2020-01-01' + i * interval '1 day' FROM generate_series(1, 2000) i;
INSERT INTO orders SELECT i, i % 2000, date '2026-01-01' + i % 365, i % 100 FROM generate_series(1, 20000) i;

-- Lookups and ranges.
EXPLAIN (COSTS OFF) SELECT name FROM customer WHERE id = 7;
--> Index Lookup using customer_pkey on customer
-->   Index Cond: (customer.id = 7)
EXPLAIN (COSTS OFF) SELECT name FROM customer WHERE id = 7.0;
--> Index Lookup using customer_pkey on customer
-->   Index Cond: (customer.id::numeric = 7.0)
-->   Filter: (customer.id::numeric = 7.0)
EXPLAIN (COSTS OFF) SELECT * FROM orders WHERE customer IN (1, 2) AND placed >= '2026-06-01' AND total > 5;
--> Index Scan using orders_customer_placed_idx on orders
-->   Index Cond: ((orders.customer = ANY ('{1,2}')) AND (orders.placed >= '2026-06-01'))
-->   Filter: (orders.total > 5)
EXPLAIN (COSTS OFF) SELECT id FROM customer WHERE name LIKE 'n12%';
--> Index Scan using customer_name_idx on customer
-->   Index Cond: (customer.name ~~ 'n12%')
-->   Filter: (customer.name ~~ 'n12%')
EXPLAIN (COSTS OFF) SELECT id FROM customer WHERE joined > now();
--> Index Scan using customer_joined_idx on customer
-->   Index Cond: (customer.joined::timestamp with time zone > now())
-->   Filter: (customer.joined::timestamp with time zone > now())
EXPLAIN (COSTS OFF) SELECT id FROM customer WHERE id = 1 OR name = 'n2';
--> Append
-->   ->  Index Lookup using customer_pkey on customer
-->         Index Cond: (customer.id = 1)
-->   ->  Index Scan using customer_name_idx on customer
-->         Index Cond: (customer.name = 'n2')
-->         Filter: (NOT COALESCE((customer.id = 1), false))
EXPLAIN (COSTS OFF) SELECT * FROM orders WHERE customer > 10;
--> Seq Scan on orders
-->   Filter: (orders.customer > 10)
EXPLAIN (COSTS OFF) UPDATE orders SET total = 0 WHERE customer = 3;
--> Update on orders
-->   ->  Index Scan using orders_customer_placed_idx on orders
-->         Index Cond: (orders.customer = 3)

-- An index in place of a sort.
EXPLAIN (COSTS OFF) SELECT * FROM orders WHERE customer = 1 ORDER BY placed;
--> Index Scan Backward using orders_customer_placed_idx on orders
-->   Index Cond: (orders.customer = 1)
EXPLAIN (COSTS OFF) SELECT * FROM orders WHERE (customer, placed) > (1990, '2026-01-01') ORDER BY customer, placed DESC, id LIMIT 9;
--> Limit
-->   ->  Index Scan using orders_customer_placed_idx on orders
-->         Index Cond: (orders.customer >= 1990)
-->         Filter: ((orders.customer > 1990) OR (orders.placed > '2026-01-01'))
EXPLAIN (COSTS OFF) SELECT o.id, name FROM customer c JOIN orders o ON customer = c.id ORDER BY o.id DESC LIMIT 3;
--> Limit
-->   ->  Nested Loop
-->         ->  Index Scan Backward using orders_pkey on orders o
-->         ->  Index Lookup using customer_pkey on customer c
-->               Index Cond: (o.customer = c.id)
EXPLAIN (COSTS OFF) SELECT min(id), max(id) FROM orders;
--> Nested Loop
-->   ->  Aggregate
-->         ->  Limit
-->               ->  Index Scan using orders_pkey on orders
-->                     Index Cond: (NOT (orders.id IS NULL))
-->   ->  Aggregate
-->         ->  Limit
-->               ->  Index Scan Backward using orders_pkey on orders
-->                     Index Cond: (NOT (orders.id IS NULL))
EXPLAIN (COSTS OFF) SELECT * FROM orders ORDER BY total LIMIT 3;
--> Limit
-->   ->  Sort
-->         Sort Key: orders.total
-->         ->  Seq Scan on orders

-- Joins start from the fewest rows, whatever order they are written in.
EXPLAIN (COSTS OFF) SELECT total FROM orders o, country n, customer c WHERE o.customer = c.id AND c.country = n.code AND c.name = 'n5';
--> Nested Loop
-->   ->  Hash Join
-->         Hash Cond: (n.code = c.country)
-->         ->  Seq Scan on country n
-->         ->  Index Scan using customer_name_idx on customer c
-->               Index Cond: (c.name = 'n5')
-->   ->  Index Scan using orders_customer_placed_idx on orders o
-->         Index Cond: (o.customer = c.id)
EXPLAIN (COSTS OFF) SELECT count(*) FROM orders o JOIN customer c ON o.customer = c.id;
--> Aggregate
-->   ->  Hash Join
-->         Hash Cond: (o.customer = c.id)
-->         ->  Seq Scan on orders o
-->         ->  Seq Scan on customer c
EXPLAIN (COSTS OFF) SELECT count(*) FROM country a JOIN country b ON a.code < b.code;
--> Aggregate
-->   ->  Nested Loop
-->         Join Filter: (a.code < b.code)
-->         ->  Seq Scan on country a
-->         ->  Materialize
-->               ->  Seq Scan on country b
EXPLAIN (COSTS OFF) SELECT spent FROM customer LEFT JOIN spending ON customer = id WHERE name = 'n5';
--> Nested Loop Left Join
-->   ->  Index Scan using customer_name_idx on customer
-->         Index Cond: (customer.name = 'n5')
-->   ->  GroupAggregate
-->         Group Key: orders.customer
-->         ->  Index Scan using orders_customer_placed_idx on orders
-->               Index Cond: (orders.customer = customer.id)
EXPLAIN (COSTS OFF) SELECT total FROM orders WHERE customer IN (SELECT id FROM customer WHERE name = 'n5');
--> Nested Loop
-->   ->  HashAggregate
-->         Group Key: customer.id
-->         ->  Index Scan using customer_name_idx on customer
-->               Index Cond: (customer.name = 'n5')
-->   ->  Index Scan using orders_customer_placed_idx on orders
-->         Index Cond: (orders.customer = customer.id)
EXPLAIN (COSTS OFF) SELECT name FROM country WHERE EXISTS (SELECT FROM customer WHERE country = code);
--> Seq Scan on country
-->   Filter: (SubPlan 1)
-->   SubPlan 1
-->     ->  Hash Lookup
-->           Hash Cond: (customer.country = country.code)
-->           ->  Seq Scan on customer
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) SELECT name FROM customer WHERE id < 4;
--> Index Scan using customer_pkey on customer (actual rows=3 loops=1)
-->   Index Cond: (customer.id < 4)
-->   Reads: hot=3 cold=0
