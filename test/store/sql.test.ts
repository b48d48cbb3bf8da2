import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { Database, lostRace } from '../../src/store/database';
import { Columns, overlapped, Where } from '../../src/store/sql';
import { atEnd, createDatabase } from '../support/service';

let db: Database;

beforeAll(async () => {
  db = await Database.connect(await createDatabase());
  atEnd(() => db.close());
  await db.query(
    "create table notes (code text primary key, size integer); insert into notes values ('A', 1), ('B', 2)",
  );
});

test('columns carry any text to PostgreSQL and back unchanged', async () => {
  const columns = new Columns<string | null>({ value: ['text', (value) => value] });
  const awkward = fc.constantFrom('null', 'NULL', '', ' ', '{a,b}', '"', '\\', '\n', '恒生', null);
  const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(awkward, text), { maxLength: 4 }), async (values) => {
      const rows = await columns.run(db, `select * from ${columns.table}`, values);
      expect(rows.map(({ value }) => value)).toEqual(values);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('probing gives each row once, and keeps the other conditions', async () => {
  const probe = (keys) => {
    const where = new Where().and('size > ?', 1);
    return db.query(where.probing('select code from notes', 'code', keys), where.values);
  };
  expect(await probe(['A', 'B', 'B', 'C'])).toEqual([{ code: 'B' }]);
  expect(await probe([])).toEqual([]);
  expect(await probe(null)).toEqual([{ code: 'B' }]);
});

test('a statement sent behind one that fails reports that failure', async () => {
  const error = await db
    .transaction(async (tx) => {
      tx.query("insert into notes values ('A', 3)").catch(() => undefined);
      await tx.query('select 1');
    })
    .catch((thrown) => thrown);
  expect(error.code).toBe('23505');
  expect(lostRace(error)).toBe(true);
});

test('work left over from a failed transaction stores nothing', async () => {
  let leftOver;
  const failing = db.transaction(async (tx) => {
    leftOver = () => tx.query("insert into notes values ('LATE', 0)");
    throw new Error('Cancelled');
  });
  await expect(failing).rejects.toThrow('Cancelled');
  await expect(leftOver()).rejects.toThrow('has ended');
  expect(await db.query("select from notes where code = 'LATE'")).toEqual([]);
});

test('overlapped work reads one chunk ahead, writes in order, and ends after the last write', async () => {
  const steps = [];
  let stored = 0;
  await overlapped(
    [1, 2, 3],
    async (chunk) => (steps.push(`read ${chunk}`), chunk * 10),
    async (found) => {
      steps.push(`write ${found}`);
      await tick();
      stored += 1;
    },
  );
  expect(steps).toEqual(['read 1', 'read 2', 'write 10', 'read 3', 'write 20', 'write 30']);
  expect(stored).toBe(3);
});

test.each([1, 2, 3])('overlapped work fails if the write of chunk %i does', async (bad) => {
  const write = async (chunk) => {
    if (chunk === bad) throw new Error('Refused');
  };
  await expect(overlapped([1, 2, 3], async (chunk) => chunk, write)).rejects.toThrow('Refused');
});
