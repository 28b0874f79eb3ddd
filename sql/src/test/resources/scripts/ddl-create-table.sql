-- Columns
CREATE TABLE t (a int, b text);
CREATE TABLE t (a int);
--> ERROR 42P07
CREATE TABLE IF NOT EXISTS t (other int);
INSERT INTO t VALUES (1, 'x'), (1, 'x');
SELECT * FROM t;
--> 1|x
--> 1|x
CREATE TABLE nothing ();
SELECT count(*) FROM nothing;
--> 0
CREATE TABLE bad (a int, a text);
--> ERROR 42701
CREATE TABLE bad (a nosuchtype);
--> ERROR 42704
CREATE TABLE bad (a unknown);
--> ERROR 42P16
CREATE TABLE nowhere.bad (a int);
--> ERROR 3F000
CREATE TABLE "Mixed Case" ("A" int, a int, "select" text, "x""y" int);
INSERT INTO "Mixed Case" VALUES (1, 2, 'three', 4);
SELECT "A", a, "select", "x""y" FROM "Mixed Case";
--> 1|2|three|4
SELECT * FROM bad;
--> ERROR 42P01

-- Defaults
CREATE TABLE d (
    id int,
    n int DEFAULT 2 + 3,
    s text DEFAULT 'it''s',
    v varchar(5) DEFAULT 'a\b',
    c char(3) DEFAULT 'ab',
    b boolean DEFAULT 'yes',
    m numeric(5, 2) DEFAULT '1.005',
    neg int DEFAULT '-4',
    day date DEFAULT 'January 8, 1999',
    at timestamptz DEFAULT '2020-01-01 12:00+02',
    span interval year DEFAULT '3',
    j jsonb DEFAULT '{"b":1,  "a":2}',
    bytes bytea DEFAULT 'ab',
    list char(2)[] DEFAULT '{ab,c}',
    rounded int DEFAULT 2.5,
    empty text DEFAULT NULL);
INSERT INTO d (id) VALUES (1);
SELECT * FROM d;
--> 1|5|it's|a\b|ab |t|1.01|-4|1999-01-08|2020-01-01 10:00:00+00|3 years|{"a": 2, "b": 1}|\x6162|{ab,"c "}|3|NULL
CREATE TABLE odd (
    a real DEFAULT 'NaN', b date DEFAULT 'infinity', c timestamp(0) DEFAULT '0044-03-15 BC', d time DEFAULT '24:00',
    e interval DEFAULT '-1 day 2 hours', f interval day to second(2) DEFAULT '1 2:03:04.567', g interval minute DEFAULT '5',
    h json DEFAULT '{"a":  1}', i int[] DEFAULT '{1,NULL}', j text DEFAULT E'x\ny', k text DEFAULT $$q'$$);
INSERT INTO odd DEFAULT VALUES RETURNING *;
--> NaN|infinity|0044-03-15 00:00:00 BC|24:00:00|-1 days +02:00:00|1 day 02:03:04.57|00:05:00|{"a":  1}|{1,NULL}|x\ny|q'
CREATE TABLE frozen (id int, once timestamp DEFAULT 'now', each timestamp DEFAULT now());
INSERT INTO frozen (id) VALUES (1);
INSERT INTO frozen (id) VALUES (2);
SELECT count(DISTINCT once) FROM frozen;
--> 1
CREATE TABLE zoned (id int, at timestamptz DEFAULT '2020-06-01 00:00');
SET TIME ZONE 'Asia/Tokyo';
INSERT INTO zoned (id) VALUES (1);
SET TIME ZONE 'UTC';
SELECT at FROM zoned;
--> 2020-06-01 00:00:00+00
CREATE TABLE too_long (id int, v varchar(2) DEFAULT 'abc');
INSERT INTO too_long (id) VALUES (1);
--> ERROR 22001
INSERT INTO too_long VALUES (1, 'ab');
CREATE TABLE bad (a int DEFAULT 'x');
--> ERROR 22P02
CREATE TABLE bad (a int DEFAULT true);
--> ERROR 42804
CREATE TABLE bad (a int, b int DEFAULT a);
--> ERROR 0A000
CREATE TABLE bad (a int DEFAULT (SELECT 1));
--> ERROR 0A000
CREATE TABLE bad (a int DEFAULT sum(1));
--> ERROR 42803
CREATE TABLE bad (a int DEFAULT nosuchfunction());
--> ERROR 42883
CREATE TABLE bad (a int DEFAULT nextval('nosuchsequence'));
--> ERROR 42P01
CREATE TABLE bad (a int DEFAULT 1 DEFAULT 2);
--> ERROR 42601
CREATE TABLE bad (a int NULL NOT NULL);
--> ERROR 42601

-- Checks
CREATE TABLE c (a int CHECK (a > 0), b int CHECK (c.b > 0) CHECK (b < 10), CHECK (a <> b), CONSTRAINT named CHECK (a < 100));
INSERT INTO c VALUES (1, 2), (NULL, NULL);
INSERT INTO c VALUES (0, 2);
--> ERROR 23514 c_a_check
INSERT INTO c VALUES (1, 10);
--> ERROR 23514 c_b_check1
INSERT INTO c VALUES (2, 2);
--> ERROR 23514 "c_check"
INSERT INTO c VALUES (100, 2);
--> ERROR 23514 named
CREATE TABLE by_name (a int CONSTRAINT second CHECK (a > 0) CONSTRAINT first CHECK (a > 1));
INSERT INTO by_name VALUES (0);
--> ERROR 23514 first
CREATE TABLE bad (a int CHECK (a));
--> ERROR 42804
CREATE TABLE bad (a int CHECK (z > 0));
--> ERROR 42703
CREATE TABLE bad (a int CHECK (t.a > 0));
--> ERROR 42P01
CREATE TABLE bad (a int CHECK (a IN (SELECT 1)));
--> ERROR 0A000
CREATE TABLE bad (a int CHECK (max(a) > 0));
--> ERROR 42803
CREATE TABLE bad (a int CONSTRAINT x CHECK (a > 0), CONSTRAINT x CHECK (a < 9));
--> ERROR 42710

-- Keys
CREATE TABLE k (a int, b int, c text UNIQUE, PRIMARY KEY (b, a));
INSERT INTO k VALUES (1, 1, NULL), (1, 2, NULL), (2, 1, 'x');
INSERT INTO k VALUES (1, 1, 'y');
--> ERROR 23505 k_pkey
INSERT INTO k VALUES (3, 3, 'x');
--> ERROR 23505 k_c_key
INSERT INTO k VALUES (NULL, 3, 'z');
--> ERROR 23502
CREATE TABLE bad (a int PRIMARY KEY, b int PRIMARY KEY);
--> ERROR 42P16
CREATE TABLE bad (a int PRIMARY KEY, PRIMARY KEY (a));
--> ERROR 42P16
CREATE TABLE bad (a int, PRIMARY KEY (z));
--> ERROR 42703
CREATE TABLE bad (a int, UNIQUE (a, a));
--> ERROR 42701
CREATE TABLE bad (a json PRIMARY KEY);
--> ERROR 42704
CREATE TABLE bad (a int CONSTRAINT t UNIQUE);
--> ERROR 42P07
CREATE TABLE bad (a int CONSTRAINT bad UNIQUE);
--> ERROR 42P07
CREATE TABLE bad (a int CONSTRAINT x UNIQUE, b int CONSTRAINT x UNIQUE);
--> ERROR 42P07
CREATE TABLE bad (a int CONSTRAINT x UNIQUE CONSTRAINT x CHECK (a > 0));
--> ERROR 42710
CREATE TABLE k_pkey (a int);
--> ERROR 42P07

-- Generated names
CREATE TABLE n_pkey (a int CONSTRAINT n_b_key CHECK (a > 0) CONSTRAINT n_b_check CHECK (a > 1));
CREATE TABLE n (
    a int UNIQUE PRIMARY KEY, b int UNIQUE UNIQUE CHECK (b > 0) REFERENCES n REFERENCES n (b), c int,
    UNIQUE (b, c), UNIQUE (c, b), CONSTRAINT lent UNIQUE (b, c), FOREIGN KEY (a, c) REFERENCES n (c, b), CHECK (true));
SELECT constraint_name, constraint_type FROM information_schema.table_constraints
WHERE table_name = 'n' AND constraint_name NOT LIKE '%not_null' ORDER BY 1;
--> lent|UNIQUE
--> n_a_c_fkey|FOREIGN KEY
--> n_b_check1|CHECK
--> n_b_fkey|FOREIGN KEY
--> n_b_fkey1|FOREIGN KEY
--> n_b_key1|UNIQUE
--> n_c_b_key|UNIQUE
--> n_check|CHECK
--> n_pkey1|PRIMARY KEY
CREATE TABLE a_table_with_a_name_that_is_long_enough_to_be_cut_short_by_far (
    a_column_with_a_name_that_is_just_about_as_long_as_that serial PRIMARY KEY CHECK (a_column_with_a_name_that_is_just_about_as_long_as_that > 0),
    éééééééééééééééééééééééééééééé int UNIQUE, b int UNIQUE);
SELECT constraint_name FROM information_schema.table_constraints
WHERE table_name LIKE 'a_table%' AND constraint_name NOT LIKE '%not_null' ORDER BY 1;
--> a_table_with_a_name_that_is__a_column_with_a_name_that_is_check
--> a_table_with_a_name_that_is_l_éééééééééééééé_key
--> a_table_with_a_name_that_is_long_enough_to_be_cut_short_b_b_key
--> a_table_with_a_name_that_is_long_enough_to_be_cut_short_by_pkey
SELECT sequence_name FROM information_schema.sequences;
--> a_table_with_a_name_that_is_l_a_column_with_a_name_that_is__seq

-- Foreign keys
CREATE TABLE parent (id int PRIMARY KEY, code text UNIQUE, x int, y int, loose int);
CREATE UNIQUE INDEX ON parent (x DESC, y);
CREATE TABLE child (p bigint REFERENCES parent, code varchar(3) REFERENCES parent (code), y int, x int, FOREIGN KEY (y, x) REFERENCES parent (y, x));
INSERT INTO parent VALUES (1, 'a', 2, 3, 4);
INSERT INTO child VALUES (1, 'a', 3, 2);
INSERT INTO child VALUES (1, 'a', 2, 3);
--> ERROR 23503 child_y_x_fkey
CREATE TABLE tree (up int REFERENCES tree, id int PRIMARY KEY);
INSERT INTO tree VALUES (1, 1), (1, 2);
INSERT INTO tree VALUES (9, 3);
--> ERROR 23503
CREATE VIEW parents AS SELECT * FROM parent;
CREATE TABLE bad (a int REFERENCES nowhere);
--> ERROR 42P01
CREATE TABLE bad (a int REFERENCES parents (id));
--> ERROR 42809
CREATE TABLE bad (a int REFERENCES t);
--> ERROR 42704
CREATE TABLE bad (a int REFERENCES parent (loose));
--> ERROR 42830
CREATE TABLE bad (a int REFERENCES parent (x));
--> ERROR 42830
CREATE TABLE bad (a int REFERENCES parent (z));
--> ERROR 42703
CREATE TABLE bad (a int, FOREIGN KEY (z) REFERENCES parent);
--> ERROR 42703
CREATE TABLE bad (a int, b int, FOREIGN KEY (a, b) REFERENCES parent);
--> ERROR 42830
CREATE TABLE bad (a int, b int, FOREIGN KEY (a, b) REFERENCES parent (x, x));
--> ERROR 42830
CREATE TABLE bad (a text REFERENCES parent);
--> ERROR 42804
CREATE TABLE bad (a numeric REFERENCES parent);
--> ERROR 42804
CREATE TABLE bad (a int CONSTRAINT x REFERENCES parent CONSTRAINT x CHECK (a > 0));
--> ERROR 42710
-- differs: information_schema is built in
CREATE TABLE bad (a int REFERENCES information_schema.tables);
--> ERROR 42501
SELECT count(*) FROM information_schema.tables WHERE table_name = 'bad';
--> 0

-- LIKE
CREATE TABLE model (gone int, id int GENERATED ALWAYS AS IDENTITY (START 5 INCREMENT 2) PRIMARY KEY, s serial, n int NOT NULL DEFAULT 7 CHECK (n > 0), u text UNIQUE, p int REFERENCES parent);
ALTER TABLE model DROP gone;
CREATE INDEX ON model (p DESC, n);
CREATE TABLE plain (LIKE model);
CREATE TABLE whole (first int, LIKE model INCLUDING ALL, last int);
CREATE TABLE partly (LIKE model INCLUDING ALL EXCLUDING INDEXES EXCLUDING IDENTITY);
SELECT table_name, column_name, ordinal_position, is_nullable, column_default, is_identity, identity_start FROM information_schema.columns
WHERE table_name IN ('plain', 'whole', 'partly') ORDER BY 1, 3;
--> partly|id|1|NO|NULL|NO|NULL
--> partly|s|2|NO|nextval('model_s_seq'::regclass)|NO|NULL
--> partly|n|3|NO|7|NO|NULL
--> partly|u|4|YES|NULL|NO|NULL
--> partly|p|5|YES|NULL|NO|NULL
--> plain|id|1|NO|NULL|NO|NULL
--> plain|s|2|NO|NULL|NO|NULL
--> plain|n|3|NO|NULL|NO|NULL
--> plain|u|4|YES|NULL|NO|NULL
--> plain|p|5|YES|NULL|NO|NULL
--> whole|first|1|YES|NULL|NO|NULL
--> whole|id|2|NO|NULL|YES|5
--> whole|s|3|NO|nextval('model_s_seq'::regclass)|NO|NULL
--> whole|n|4|NO|7|NO|NULL
--> whole|u|5|YES|NULL|NO|NULL
--> whole|p|6|YES|NULL|NO|NULL
--> whole|last|7|YES|NULL|NO|NULL
SELECT table_name, constraint_name FROM information_schema.table_constraints
WHERE table_name IN ('plain', 'whole', 'partly') AND constraint_name NOT LIKE '%not_null' ORDER BY 1, 2;
--> partly|model_n_check
--> whole|model_n_check
--> whole|whole_pkey
--> whole|whole_u_key
INSERT INTO model DEFAULT VALUES;
INSERT INTO whole (u, p) VALUES ('a', 99), ('b', 99);
SELECT * FROM whole ORDER BY id;
--> NULL|5|2|7|a|99|NULL
--> NULL|7|3|7|b|99|NULL
INSERT INTO whole (u) VALUES ('a');
--> ERROR 23505
INSERT INTO whole (n) VALUES (0);
--> ERROR 23514
DROP INDEX whole_p_n_idx;
DROP TABLE model;
--> ERROR 2BP01
CREATE TABLE of_view (LIKE parents INCLUDING ALL);
INSERT INTO of_view VALUES (1), (1);
CREATE TABLE bad (id int, LIKE parent);
--> ERROR 42701
CREATE TABLE bad (z int PRIMARY KEY, LIKE parent INCLUDING INDEXES);
--> ERROR 42P16
CREATE TABLE bad (LIKE parent_pkey);
--> ERROR 42809
CREATE TABLE bad (LIKE bad);
--> ERROR 42P01

-- CREATE TABLE AS
CREATE TABLE made AS SELECT a, c::varchar(4) AS c, a * 1.5 AS half, 'x' AS word, NULL AS nil FROM k;
SELECT * FROM made ORDER BY 1, 2;
--> 1|NULL|1.5|x|NULL
--> 1|NULL|1.5|x|NULL
--> 2|x|3.0|x|NULL
SELECT column_name, data_type, character_maximum_length, is_nullable FROM information_schema.columns WHERE table_name = 'made' ORDER BY ordinal_position;
--> a|integer|NULL|YES
--> c|character varying|4|YES
--> half|numeric|NULL|YES
--> word|text|NULL|YES
--> nil|text|NULL|YES
CREATE TABLE renamed (x, y) AS VALUES (1, 2, 3);
SELECT x, y, column3 FROM renamed;
--> 1|2|3
CREATE TABLE hollow AS SELECT 1 / (a - a) AS never FROM k WITH NO DATA;
SELECT count(*) FROM hollow;
--> 0
CREATE TABLE IF NOT EXISTS renamed AS SELECT 4;
SELECT count(*) FROM renamed;
--> 1
CREATE TABLE renamed AS SELECT 4;
--> ERROR 42P07
CREATE TABLE listing AS SELECT table_name::text FROM information_schema.tables WHERE table_name LIKE 'list%';
SELECT count(*) FROM listing;
--> 0
CREATE TABLE many AS SELECT g FROM generate_series(1, 5000) g;
SELECT count(*), sum(g) FROM many;
--> 5000|12502500
CREATE TABLE bad AS SELECT 1 / (3 - g) FROM generate_series(1, 5) g;
--> ERROR 22012
CREATE TABLE bad AS SELECT * FROM bad;
--> ERROR 42P01
CREATE TABLE bad (x, y) AS SELECT 1;
--> ERROR 42601
CREATE TABLE bad AS SELECT 1 AS a, 2 AS a;
--> ERROR 42701
SELECT * FROM bad;
--> ERROR 42P01
DROP TABLE k;
SELECT count(*) FROM made;
--> 3
