CREATE TABLE t (id int PRIMARY KEY, n int, s varchar(5), m numeric(6, 2), at timestamp);
CREATE INDEX ON t (n);
CREATE UNIQUE INDEX ON t (s);
INSERT INTO t VALUES (1, 10, '10', 1.25, '2020-01-01 10:00'), (2, 9, '9', 2.5, NULL), (3, NULL, '09', NULL, '2020-01-02 23:00');
ALTER TABLE t ALTER id TYPE bigint, ALTER s SET DATA TYPE varchar(8), ALTER m TYPE numeric(8, 2);
INSERT INTO t VALUES (5000000000, 40000, '12345678', 123456.78);
SELECT * FROM t ORDER BY id;
--> 1|10|10|1.25|2020-01-01 10:00:00
--> 2|9|9|2.50|NULL
--> 3|NULL|09|NULL|2020-01-02 23:00:00
--> 5000000000|40000|12345678|123456.78|NULL
ALTER TABLE t ALTER id TYPE int;
--> ERROR 22003
ALTER TABLE t ALTER n TYPE smallint;
--> ERROR 22003
ALTER TABLE t ALTER s TYPE varchar(3);
--> ERROR 22001
ALTER TABLE t ALTER m TYPE numeric(4, 2);
--> ERROR 22003
DELETE FROM t WHERE id > 3;
ALTER TABLE t ALTER n TYPE text, ALTER m TYPE numeric(3, 1), ALTER at TYPE date;
SELECT * FROM t ORDER BY n;
--> 1|10|10|1.3|2020-01-01
--> 2|9|9|2.5|NULL
--> 3|NULL|09|NULL|2020-01-02
SELECT id FROM t WHERE n = '9';
--> 2
ALTER TABLE t ALTER s TYPE int;
--> ERROR 42804 cannot be cast automatically
ALTER TABLE t ALTER s TYPE int USING s::int;
--> ERROR 23505
ALTER TABLE t ALTER s TYPE int USING s;
--> ERROR 42804
ALTER TABLE t ALTER s TYPE int USING z;
--> ERROR 42703
ALTER TABLE t ALTER s TYPE int USING (SELECT 1);
--> ERROR 0A000
ALTER TABLE t ALTER s TYPE json USING s::json;
--> ERROR 42704
ALTER TABLE t ALTER s TYPE int USING s::int * 10 + id;
SELECT id, s FROM t ORDER BY s, id;
--> 2|92
--> 3|93
--> 1|101
ALTER TABLE t ALTER s TYPE unknown;
--> ERROR 42P16
-- differs: PostgreSQL lets the last win if the first keeps the type
ALTER TABLE t ALTER s TYPE int USING s + 1, ALTER s TYPE bigint;
--> ERROR 0A000
ALTER TABLE t ALTER z TYPE int;
--> ERROR 42703
ALTER TABLE t ALTER m TYPE int, ALTER m TYPE text;
--> ERROR 0A000

-- Every USING reads the row as it was
CREATE TABLE swap (a int PRIMARY KEY, b int NOT NULL, c int);
INSERT INTO swap VALUES (1, 20, 5), (2, 10, 6);
ALTER TABLE swap ALTER a TYPE int USING b, ALTER b TYPE text USING a || '/' || c, DROP c;
SELECT * FROM swap ORDER BY a;
--> 10|2/6
--> 20|1/5
SELECT b FROM swap WHERE a = 20;
--> 1/5
ALTER TABLE swap ALTER a TYPE int USING 1;
--> ERROR 23505 could not create unique index "swap_pkey"
ALTER TABLE swap ALTER a TYPE int USING NULL;
--> ERROR 23502
ALTER TABLE swap ALTER b TYPE text USING NULL;
--> ERROR 23502

-- Padding, and the value that stands in for a column added later
CREATE TABLE c (a char(4) PRIMARY KEY);
INSERT INTO c VALUES ('ab');
ALTER TABLE c ADD b int DEFAULT 7, ADD w varchar(2) DEFAULT 'w';
ALTER TABLE c ALTER w TYPE text;
SELECT * FROM c;
--> ab  |7|w
ALTER TABLE c ALTER a TYPE text, ALTER b TYPE numeric(3, 1);
SELECT a || '.', b, w FROM c WHERE a = 'ab';
--> ab.|7.0|w
ALTER TABLE c ALTER a TYPE char(3);
SELECT a, octet_length(a) FROM c;
--> ab |3

-- Defaults and checks follow, or refuse
CREATE TABLE d (a int DEFAULT '01', b text DEFAULT '5', c int CHECK (c > 0), e numeric CHECK (e <> 2), s serial);
INSERT INTO d (c, e) VALUES (1, 1.6);
ALTER TABLE d ALTER a TYPE text, ALTER s TYPE bigint, ALTER c TYPE numeric;
ALTER TABLE d ALTER b TYPE int USING b::int;
--> ERROR 42804 default for column "b"
ALTER TABLE d ALTER b SET DEFAULT 6, ALTER b TYPE int USING b::int, ALTER b DROP DEFAULT;
ALTER TABLE d ALTER c TYPE text;
--> ERROR 42883
ALTER TABLE d ALTER e TYPE int;
--> ERROR 23514
INSERT INTO d (c) VALUES (0.5);
INSERT INTO d (c) VALUES (0);
--> ERROR 23514
SELECT * FROM d ORDER BY s;
--> 1|5|1|1.6|1
--> 1|6|0.5|NULL|2

-- Views hold their columns still
CREATE VIEW v AS SELECT a FROM d;
ALTER TABLE d ALTER a TYPE varchar(9);
--> ERROR 0A000
ALTER TABLE d ALTER b TYPE bigint;
SELECT * FROM v;
--> 1
--> 1

-- Foreign keys are tested again, at either end
CREATE TABLE parent (id int PRIMARY KEY, up int REFERENCES parent);
CREATE TABLE child (p int REFERENCES parent ON DELETE CASCADE);
INSERT INTO parent VALUES (1, NULL), (2, 1);
INSERT INTO child VALUES (2);
ALTER TABLE parent ALTER id TYPE bigint;
ALTER TABLE parent ALTER id TYPE text;
--> ERROR 42804
ALTER TABLE child ALTER p TYPE text;
--> ERROR 42804
ALTER TABLE child ALTER p TYPE int USING p + 1;
--> ERROR 23503
ALTER TABLE parent ALTER id TYPE int USING id * 10, ALTER up TYPE int USING up * 10;
--> ERROR 23503
ALTER TABLE parent ALTER id TYPE numeric, ALTER up TYPE numeric;
INSERT INTO child VALUES (3);
--> ERROR 23503
DELETE FROM parent WHERE id = 2;
SELECT count(*) FROM child;
--> 0
DROP TABLE child;
ALTER TABLE parent ALTER id TYPE text, ALTER up TYPE text;
INSERT INTO parent VALUES ('x', '1');
INSERT INTO parent VALUES ('y', 'z');
--> ERROR 23503
