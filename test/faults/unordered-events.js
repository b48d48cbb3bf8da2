// Sabotage: events take their numbers outside their transaction, as from a sequence, so a later one can show first.
const { Pool } = require('pg');
const events = require('../../dist/src/store/events');

const pool = new Pool({ connectionString: process.env.DATABASE_URL }).on('error', () => undefined);
const { addEvents } = events;

async function queryOne(text, values) {
  return { last: Number((await pool.query(text, values)).rows[0].last) };
}

events.addEvents = (tx, added) => addEvents(Object.create(tx, { queryOne: { value: queryOne } }), added);
