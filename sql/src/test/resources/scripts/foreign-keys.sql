CREATE TABLE parent (id int PRIMARY KEY, code text UNIQUE);
CREATE TABLE strict (p bigint REFERENCES parent);
CREATE TABLE follows (id int PRIMARY KEY, p int REFERENCES parent ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE grandchild (f int DEFAULT 0 REFERENCES follows ON DELETE SET DEFAULT);
CREATE TABLE lets_go (code varchar(5) REFERENCES parent (code) ON DELETE SET NULL ON UPDATE SET NULL);
INSERT INTO parent VALUES (0, 'zero'), (1, 'one'), (2, 'two'), (3, 'three');
INSERT INTO strict VALUES (1), (NULL);
INSERT INTO follows VALUES (0, 0), (20, 2), (21, 2), (30, 3);
INSERT INTO grandchild VALUES (20), (30);
INSERT INTO lets_go VALUES ('two'), ('three');

INSERT INTO strict VALUES (9);
--> ERROR 23503
UPDATE strict SET p = 9;
--> ERROR 23503
DELETE FROM parent WHERE id = 1;
--> ERROR 23503
UPDATE parent SET id = 11 WHERE id = 1;
--> ERROR 23503
UPDATE parent SET id = id, code = 'uno' WHERE id = 1;
UPDATE parent SET id = 33, code = 'drei' WHERE id = 3;
DELETE FROM parent WHERE id = 2;
SELECT * FROM follows ORDER BY id;
--> 0|0
--> 30|33
SELECT * FROM grandchild ORDER BY f;
--> 0
--> 30
SELECT * FROM lets_go;
--> NULL
--> NULL
DELETE FROM parent WHERE id = 0;
--> ERROR 23503
SELECT count(*) FROM follows;
--> 2

-- Keys are checked when the statement ends, and cascades go to any depth.
CREATE TABLE chain (id int PRIMARY KEY, next int REFERENCES chain ON DELETE CASCADE);
CREATE INDEX ON chain (next);
INSERT INTO chain SELECT i, nullif(i + 1, 501) FROM generate_series(1, 500) i;
DELETE FROM chain WHERE id = 499;
SELECT * FROM chain;
--> 500|NULL
WITH p AS (INSERT INTO parent VALUES (7) RETURNING id) INSERT INTO strict SELECT id FROM p RETURNING p;
--> 7

CREATE TABLE pair (a int, b int, PRIMARY KEY (a, b));
CREATE TABLE simple (x int, y int, FOREIGN KEY (y, x) REFERENCES pair (b, a) ON DELETE RESTRICT);
CREATE TABLE whole (x int, y int, FOREIGN KEY (x, y) REFERENCES pair MATCH FULL);
INSERT INTO pair VALUES (1, 2);
INSERT INTO simple VALUES (1, 2), (5, NULL);
INSERT INTO simple VALUES (2, 1);
--> ERROR 23503
INSERT INTO whole VALUES (NULL, NULL);
INSERT INTO whole VALUES (1, NULL);
--> ERROR 23503
DELETE FROM pair;
--> ERROR 23503
