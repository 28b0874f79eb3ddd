-- A key that changes twice in one statement takes its children along both times.
CREATE TABLE node (id int PRIMARY KEY);
CREATE TABLE edge (a int REFERENCES node ON UPDATE CASCADE, b int REFERENCES node ON UPDATE CASCADE, PRIMARY KEY (a, b));
CREATE TABLE label (a int, b int, name text, FOREIGN KEY (a, b) REFERENCES edge ON UPDATE CASCADE);
INSERT INTO node VALUES (1), (2);
INSERT INTO edge VALUES (1, 1), (1, 2), (2, 1);
INSERT INTO label VALUES (1, 1, 'loop'), (1, 2, 'out'), (2, 1, 'in');
UPDATE node SET id = id + 10;
SELECT * FROM label ORDER BY name;
--> 12|11|in
--> 11|11|loop
--> 11|12|out

-- A default that has no parent does no harm in a row that another cascade deletes.
CREATE TABLE owner (id int PRIMARY KEY);
CREATE TABLE folder (id int PRIMARY KEY, owner int REFERENCES owner ON DELETE CASCADE);
CREATE TABLE file (owner int DEFAULT 99 REFERENCES owner ON DELETE SET DEFAULT, folder int REFERENCES folder ON DELETE CASCADE);
INSERT INTO owner VALUES (1), (2);
INSERT INTO folder VALUES (1, 1);
INSERT INTO file VALUES (1, 1), (2, NULL);
DELETE FROM owner WHERE id = 1;
DELETE FROM owner WHERE id = 2;
--> ERROR 23503
SELECT * FROM file;
--> 2|NULL

-- A cascade that rounds the new key back to the old one leaves no orphan.
CREATE TABLE exact (id numeric PRIMARY KEY);
CREATE TABLE whole (id int REFERENCES exact ON UPDATE CASCADE);
INSERT INTO exact VALUES (1);
INSERT INTO whole VALUES (1);
-- differs: PostgreSQL does not check a child whose key comes out unchanged
UPDATE exact SET id = 1.2;
--> ERROR 23503
UPDATE exact SET id = 2;
SELECT * FROM whole;
--> 2

-- A cascade, and an upsert, answer to every key of the rows that they change.
CREATE TABLE p (id bigint PRIMARY KEY, code int UNIQUE);
CREATE TABLE q (id int PRIMARY KEY);
CREATE TABLE c (id smallint REFERENCES p ON UPDATE CASCADE REFERENCES q, code bigint REFERENCES p (code));
CREATE INDEX ON c (id DESC);
CREATE INDEX ON c (code);
INSERT INTO p VALUES (1, 1), (5000000000, 2);
INSERT INTO q VALUES (1), (3);
INSERT INTO c VALUES (1, 1);
UPDATE p SET id = 2 WHERE id = 1;
--> ERROR 23503
INSERT INTO p VALUES (1, 0) ON CONFLICT (id) DO UPDATE SET code = 7;
--> ERROR 23503
INSERT INTO p VALUES (1, 0) ON CONFLICT (id) DO UPDATE SET id = 3;
DELETE FROM p WHERE code = 2;
SELECT * FROM c;
--> 3|1
