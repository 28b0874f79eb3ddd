// Run by ProgramsTest, which names the server in the PG* variables.
import assert from 'node:assert/strict';
import pg from 'pg';

const pool = new pg.Pool({max: 3});
await pool.query(`CREATE TABLE things (id serial PRIMARY KEY, word text UNIQUE, big bigint, price numeric(6, 2),
    ratio float8, ok boolean, seen timestamptz, doc jsonb, sizes int[], data bytea, key uuid)`);

const thing = {
  word: "it's \u{1F600}", big: '9007199254740993', price: '12.50', ratio: 0.1, ok: true, seen: new Date(1e12 + 7),
  doc: {a: [1, null]}, sizes: [1, null, 3], data: Buffer.from([0, 255]), key: '00000000-0000-4000-8000-000000000001',
};
const places = Object.keys(thing).map((_, i) => `$${i + 1}`);
const added = await pool.query(
  `INSERT INTO things (${Object.keys(thing)}) VALUES (${places}) RETURNING *`, Object.values(thing));
assert.deepEqual([added.command, added.rowCount, added.rows], ['INSERT', 1, [{id: 1, ...thing}]]);

const client = await pool.connect();
await client.query('BEGIN');
await client.query('INSERT INTO things (word) VALUES ($1)', ['lost']);
await assert.rejects(client.query('INSERT INTO things (word) VALUES ($1)', [thing.word]),
  {code: '23505', schema: 'public', table: 'things', constraint: 'things_word_key'});
await assert.rejects(client.query('SELECT 1'), {code: '25P02'});
await client.query('ROLLBACK');
await client.query('BEGIN');
await client.query('INSERT INTO things (word) VALUES ($1)', ['kept']);
await client.query('COMMIT');
const portions = await client.query({text: 'SELECT generate_series(1, $1::int)', values: [25], rows: 10});
assert.equal(portions.rows.length, 25);
client.release();

const named = {name: 'find', text: 'SELECT word FROM things WHERE word = ANY ($1)', values: [['lost', 'kept']]};
for (const found of await Promise.all(Array.from({length: 10}, () => pool.query(named)))) {
  assert.deepEqual(found.rows, [{word: 'kept'}]);
}
await pool.end();
console.log('passed');
