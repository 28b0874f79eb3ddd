package io.thermocline.sql.check;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;

/** A small database with every kind of store. */
final class Shop {
    private Shop() {}

    static void build(Session session) {
        Sql.run(
                session,
                "CREATE DISK TABLESPACE slow COMPRESSION LZ4",
                "CREATE MEMORY TABLESPACE fast",
                "CREATE VOLATILE TABLESPACE scratch",
                "CREATE TABLE customers (id int PRIMARY KEY, name text NOT NULL UNIQUE, age int CHECK (age > 0))",
                """
                CREATE TABLE orders (id int PRIMARY KEY, year int, customer int REFERENCES customers, note text)
                PARTITION BY RANGE (year) (
                    PARTITION old VALUES LESS THAN (2020) TABLESPACE slow,
                    PARTITION recent VALUES LESS THAN (2030) TABLESPACE fast)""",
                "CREATE INDEX by_customer ON orders (customer)",
                "CREATE TABLE files (name text, body text)",
                "CREATE TABLE carts (id int PRIMARY KEY) TABLESPACE scratch",
                "INSERT INTO customers SELECT n, 'customer ' || n, 1 + n % 90 FROM generate_series(1, 1000) n",
                "INSERT INTO orders SELECT n, 2010 + n % 20, 1 + n % 1000, md5(n::text) FROM generate_series(1, 1000) n",
                "INSERT INTO files SELECT 'file ' || n, repeat(md5(n::text), 300) FROM generate_series(1, 5) n",
                "INSERT INTO carts VALUES (1)");
    }
}
