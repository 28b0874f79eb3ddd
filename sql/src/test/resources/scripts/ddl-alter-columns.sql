-- Old rows show a new column's default as it was when the column was added
CREATE TABLE t (id int PRIMARY KEY, a text);
INSERT INTO t VALUES (1, 'one'), (2, 'two');
ALTER TABLE t ADD b int, ADD COLUMN c text DEFAULT 'old' NOT NULL, ADD d numeric(4, 1) DEFAULT 1.25;
ALTER TABLE t ALTER c SET DEFAULT 'new', ALTER d DROP DEFAULT;
INSERT INTO t (id) VALUES (3);
UPDATE t SET b = 9 WHERE id = 2;
SELECT * FROM t ORDER BY id;
--> 1|one|NULL|old|1.3
--> 2|two|9|old|1.3
--> 3|NULL|NULL|new|NULL
CREATE INDEX ON t (c);
SELECT id FROM t WHERE c = 'old' ORDER BY id;
--> 1
--> 2
UPDATE t SET c = 'changed' WHERE id = 1;
SELECT id FROM t WHERE c = 'old' ORDER BY id;
--> 2
ALTER TABLE t ADD a int;
--> ERROR 42701
ALTER TABLE t ADD IF NOT EXISTS a int UNIQUE;
ALTER TABLE t ADD e int NOT NULL;
--> ERROR 23502
ALTER TABLE t ADD e int DEFAULT 1 UNIQUE;
--> ERROR 23505
ALTER TABLE t ADD e int DEFAULT 0 CHECK (e > 0);
--> ERROR 23514
ALTER TABLE t ADD e int DEFAULT 7 REFERENCES t;
--> ERROR 23503
ALTER TABLE t ADD e int PRIMARY KEY;
--> ERROR 42P16
ALTER TABLE t ADD e int DEFAULT 1 / 0;
--> ERROR 22012
ALTER TABLE t ADD e varchar(1) DEFAULT 'ab';
--> ERROR 22001
ALTER TABLE t ADD e int, ADD e int;
--> ERROR 42701
ALTER TABLE t ADD e int DEFAULT 1 CHECK (e <= id) REFERENCES t, ADD f int UNIQUE;
SELECT * FROM t ORDER BY id;
--> 1|one|NULL|changed|1.3|1|NULL
--> 2|two|9|old|1.3|1|NULL
--> 3|NULL|NULL|new|NULL|1|NULL
ALTER TABLE nowhere ADD a int;
--> ERROR 42P01
ALTER TABLE IF EXISTS nowhere ADD a int;
ALTER TABLE no.where ADD a int;
--> ERROR 3F000

-- A volatile default gives each row its own value
CREATE TABLE v (a text, gone int);
INSERT INTO v VALUES ('x', 0), ('y', 0), ('z', 0);
CREATE INDEX ON v (a);
ALTER TABLE v DROP gone, ADD fixed int DEFAULT 5;
ALTER TABLE v ADD n serial PRIMARY KEY, ADD u uuid DEFAULT gen_random_uuid(), ADD i bigint GENERATED ALWAYS AS IDENTITY (START 10), ADD k int DEFAULT 6;
INSERT INTO v (a) VALUES ('w');
SELECT a, fixed, n, i, k FROM v ORDER BY n;
--> x|5|1|10|6
--> y|5|2|11|6
--> z|5|3|12|6
--> w|5|4|13|6
SELECT count(DISTINCT u) FROM v;
--> 4
SELECT n FROM v WHERE a = 'y';
--> 2
CREATE TABLE empty ();
ALTER TABLE empty ADD a int NOT NULL;

-- A dropped column takes its indexes, constraints and sequence along
CREATE TABLE d (id int PRIMARY KEY, a serial UNIQUE, b int REFERENCES t, c int, CHECK (a < c), CHECK (c > 0));
CREATE INDEX d_both ON d (c, a);
INSERT INTO d (id, b, c) VALUES (1, 1, 10), (2, 2, 20);
ALTER TABLE d DROP COLUMN a, DROP b;
SELECT * FROM d ORDER BY id;
--> 1|10
--> 2|20
SELECT a FROM d;
--> ERROR 42703
SELECT constraint_name FROM information_schema.table_constraints WHERE table_name = 'd' AND constraint_name NOT LIKE '%not_null' ORDER BY 1;
--> d_c_check
--> d_pkey
DROP INDEX d_both;
--> ERROR 42704
DROP SEQUENCE d_a_seq;
--> ERROR 42P01
ALTER TABLE d ADD a text;
INSERT INTO d VALUES (3, 30, 'back');
SELECT * FROM d ORDER BY id;
--> 1|10|NULL
--> 2|20|NULL
--> 3|30|back
SELECT column_name, ordinal_position FROM information_schema.columns WHERE table_name = 'd' ORDER BY 2;
--> id|1
--> c|4
--> a|5
ALTER TABLE d DROP b;
--> ERROR 42703
ALTER TABLE d DROP IF EXISTS b;
ALTER TABLE d ADD c boolean DEFAULT true, DROP c;
SELECT * FROM d ORDER BY id;
--> 1|NULL|t
--> 2|NULL|t
--> 3|back|t
CREATE INDEX ON d (a);
ALTER TABLE d DROP id;
INSERT INTO d VALUES ('back', false);
SELECT c FROM d WHERE a = 'back' ORDER BY c;
--> f
--> t
ALTER TABLE d DROP a, DROP c;
SELECT count(*) FROM d;
--> 4

-- What depends on a column needs CASCADE
CREATE TABLE p (id int PRIMARY KEY, used int, unused int);
CREATE TABLE c (p int REFERENCES p);
CREATE VIEW on_used AS SELECT 1 AS one FROM p WHERE used > 0;
CREATE VIEW counted AS SELECT count(*) FROM p;
ALTER TABLE p DROP unused;
ALTER TABLE p DROP used;
--> ERROR 2BP01
ALTER TABLE p DROP id RESTRICT;
--> ERROR 2BP01
ALTER TABLE p DROP used CASCADE, DROP id CASCADE;
SELECT * FROM on_used;
--> ERROR 42P01
SELECT * FROM counted;
--> 0
INSERT INTO c VALUES (42);

-- Renaming
CREATE TABLE r (a int CHECK (r.a>0 AND"a"<10), b text CHECK (b <> 'a'), UNIQUE (a));
CREATE VIEW of_r AS SELECT a, b FROM r;
ALTER TABLE r RENAME a TO "Order";
ALTER TABLE r RENAME COLUMN b TO a;
ALTER TABLE r RENAME TO s;
INSERT INTO s ("Order", a) VALUES (1, 'b');
INSERT INTO s VALUES (10, 'b');
--> ERROR 23514
INSERT INTO s VALUES (2, 'a');
--> ERROR 23514
SELECT a, b FROM of_r;
--> 1|b
SELECT * FROM r;
--> ERROR 42P01
ALTER TABLE s RENAME a TO "Order";
--> ERROR 42701
ALTER TABLE s RENAME z TO y;
--> ERROR 42703
ALTER TABLE s RENAME TO t;
--> ERROR 42P07
ALTER TABLE s RENAME TO s;
--> ERROR 42P07
ALTER TABLE IF EXISTS r RENAME TO q;
ALTER TABLE s DROP a CASCADE;
INSERT INTO s VALUES (10);
--> ERROR 23514
CREATE TABLE phrased (year int, c text CHECK (trim(both 'x' from c) LIKE 'a%' -- of c
    AND substring(c from 1 for 2) <> 'az'), d date CHECK (extract(year from d) > year), e int[] CHECK (e[1] = ANY (public.phrased.e)));
ALTER TABLE phrased RENAME c TO "C c";
ALTER TABLE phrased RENAME year TO y;
ALTER TABLE phrased RENAME d TO year;
ALTER TABLE phrased RENAME e TO interval;
INSERT INTO phrased VALUES (2000, 'xab', '2001-01-01', '{1}');
INSERT INTO phrased VALUES (2000, 'xb', '2001-01-01', '{1}');
--> ERROR 23514
INSERT INTO phrased VALUES (2001, 'xab', '2001-01-01', '{1}');
--> ERROR 23514

-- Defaults and NOT NULL
CREATE TABLE n (id int PRIMARY KEY, a int);
INSERT INTO n VALUES (1, NULL);
ALTER TABLE n ALTER a SET NOT NULL;
--> ERROR 23502
UPDATE n SET a = 1;
ALTER TABLE n ALTER COLUMN a SET NOT NULL, ALTER a SET DEFAULT 2 * 4;
INSERT INTO n VALUES (2, NULL);
--> ERROR 23502
INSERT INTO n VALUES (2);
ALTER TABLE n ALTER a DROP NOT NULL, ALTER a SET DEFAULT NULL;
INSERT INTO n VALUES (3);
SELECT * FROM n ORDER BY id;
--> 1|1
--> 2|8
--> 3|NULL
ALTER TABLE n ALTER id DROP NOT NULL;
--> ERROR 42P16
ALTER TABLE n ALTER a SET DEFAULT 'x';
--> ERROR 22P02
ALTER TABLE n ALTER a SET DEFAULT id;
--> ERROR 0A000
ALTER TABLE n ALTER z SET NOT NULL;
--> ERROR 42703
ALTER TABLE counted ADD a int;
--> ERROR 42809
ALTER TABLE n_pkey DROP id;
--> ERROR 42809
