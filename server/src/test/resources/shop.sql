-- An ordinary database, in SQL that PostgreSQL takes too.
CREATE SCHEMA shop;
CREATE TABLE customer (
    id serial PRIMARY KEY,
    name varchar(40) NOT NULL UNIQUE,
    kind char(2) DEFAULT 'xx' CHECK (kind IN ('xx', 'yy')),
    born date,
    tags text[],
    notes jsonb,
    photo bytea
);
CREATE TABLE shop.orders (
    id bigint GENERATED ALWAYS AS IDENTITY,
    line serial,
    customer int REFERENCES customer ON DELETE CASCADE,
    placed date NOT NULL,
    total numeric(10, 2) CHECK (total >= 0),
    PRIMARY KEY (id, placed),
    UNIQUE (line, placed)
) PARTITION BY RANGE (placed);
CREATE TABLE shop.orders_2020 PARTITION OF shop.orders FOR VALUES FROM ('2020-01-01') TO ('2021-01-01');
CREATE TABLE shop.later PARTITION OF shop.orders DEFAULT;
CREATE INDEX ON shop.orders (customer DESC);
CREATE TABLE parcel (id bigint, placed date, FOREIGN KEY (id, placed) REFERENCES shop.orders) PARTITION BY HASH (id);
CREATE TABLE parcel_0 PARTITION OF parcel FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE parcel_1 PARTITION OF parcel FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE SEQUENCE ticket START 5 INCREMENT 2;
CREATE VIEW totals AS
    SELECT c.name, sum(total) FROM customer c JOIN shop.orders o ON o.customer = c.id
    WHERE name NOT LIKE 'z%' AND kind IN ('xx', 'zz') GROUP BY 1;
COMMENT ON TABLE customer IS 'Who buys';
CREATE ROLE clerk;
GRANT SELECT ON customer TO clerk;

INSERT INTO customer (name, born, tags, notes, photo)
    VALUES ('Ann', '1990-01-02', '{a,"b c"}', '{"x": [1]}', '\x00ff'), (E'tab\t, line\n and \\', NULL, NULL, NULL, NULL);
INSERT INTO shop.orders (customer, placed, total) VALUES (1, '2020-03-01', 3), (2, '2024-03-01', 4.5);
INSERT INTO shop.orders (customer, placed, total) SELECT 1, '2025-01-01', n FROM generate_series(1, 20) n;
INSERT INTO parcel SELECT id, placed FROM shop.orders;
SELECT nextval('ticket');
