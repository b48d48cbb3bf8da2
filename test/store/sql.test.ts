import { execFile } from 'node:child_process';
import { setImmediate as tick } from 'node:timers/promises';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { Abandoned, Database, lostRace } from '../../src/store/database';
import { ADDRESS, KeptTable } from '../../src/store/kept-table';
import { Columns, overlapped, Where } from '../../src/store/sql';
import { eventually } from '../support/eventually';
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

test('a transaction whose failed statement went unnoticed is not taken for committed', async () => {
  const after = jest.fn();
  const careless = db.transaction(async (tx) => {
    tx.afterCommit(after);
    await tx.query("insert into notes values ('CARELESS', 0)");
    await tx.query('select 1 / 0').catch(() => undefined);
  });
  await expect(careless).rejects.toThrow('division by zero');
  expect(after).not.toHaveBeenCalled();
});

test.each([
  ['plain SQL', (tx) => tx.query('select')],
  ['the entity manager', (tx) => tx.em.execute('select')],
  ['a statement whose failure goes unnoticed', (tx) => tx.query('select').catch(() => undefined)],
])('a transaction that is abandoned before %s stores nothing, and says so', async (_next, next) => {
  const work = db.transaction(async (tx) => {
    let isUnwanted = false;
    tx.abandonIf(() => isUnwanted);
    await tx.query("insert into notes values ('UNWANTED', 0)");
    isUnwanted = true;
    await next(tx);
  });
  await expect(work).rejects.toBeInstanceOf(Abandoned);
  expect(await db.query("select from notes where code = 'UNWANTED'")).toEqual([]);
});

test('entities and plain SQL see one transaction, and are undone together', async () => {
  const countOf = async (store) => (await store.em.execute("select from notes where code in ('E', 'S')")).length;
  await db.transaction(async (tx) => {
    await tx.em.execute("insert into notes values ('E', 0)");
    await tx.query("insert into notes values ('S', 0)");
    expect([await countOf(tx), await countOf(db)]).toEqual([2, 0]);
    tx.discard();
  });
  expect(await countOf(db)).toBe(0);
});

test('a statement that was prepared on a small table stops scanning it once it has grown', async () => {
  await db.query('create table growing (code integer primary key) with (autovacuum_enabled = off); analyze growing');
  await db.transaction(async (tx) => {
    const scans = async () => (await tx.queryOne("select pg_stat_get_xact_numscans('growing'::regclass) as n")).n;
    const probeScans = async () => {
      const before = await scans();
      await tx.prepared('select from growing where code = 7');
      return (await scans()) - before;
    };
    expect(await probeScans()).toBe(1);
    await tx.query('insert into growing select generate_series(1, 20000)');
    await eventually(async () => expect(await probeScans()).toBe(0));
  });
});

test('a statement that is given one row at a time is not planned anew each time', () =>
  db.transaction(async (tx) => {
    const columns = new Columns<string>({ code: ['text', (code) => code] });
    const text = `select size as sole from ${columns.table}, lateral (select size from notes where code = given.code limit 1) found`;
    for (let round = 0; round < 20; round += 1) expect(await columns.run(tx, text, ['B'])).toEqual([{ sole: 2 }]);
    // PostgreSQL always plans the first five runs.
    const plans = "select custom_plans from pg_prepared_statements where statement like 'select size as sole%'";
    expect(await tx.query(plans)).toEqual([{ custom_plans: 5 }]);
  }));

describe('a kept table', () => {
  const table = new KeptTable<{ code: string; size: number }>(
    'notes',
    { code: ['text', ({ code }) => code] },
    { size: ['integer', ({ size }) => size] },
  );
  const read = (tx) => tx.query(`select code, size, ${ADDRESS} from notes order by code`);

  test('changes, adds and deletes rows', () =>
    db.transaction(async (tx) => {
      tx.discard();
      const [a, b] = await read(tx);
      const rewrites = [
        { row: { code: 'A', size: 5 }, address: a.address },
        { row: { code: 'C', size: 6 }, address: undefined },
      ];
      await table.save(tx, rewrites, [b.address]);
      expect(await read(tx)).toMatchObject(rewrites.map(({ row }) => row));
    }));

  test('refuses a write to a row that has moved, rather than lose it', async () => {
    const stale = db.transaction(async (tx) => {
      const [{ address, ...row }] = await read(tx);
      await tx.query('update notes set size = 9');
      await table.save(tx, [{ row, address }], []);
    });
    await expect(stale).rejects.toThrow('1 rows of notes changed between being read and being written');
  });
});

test("the entity manager's hooks on promises are off again after a flush", async () => {
  const script = `
    const { executionAsyncId } = require('node:async_hooks');
    const { Database } = require('./dist/src/store/database');
    const tracked = () => Promise.resolve().then(executionAsyncId).then((id) => id !== executionAsyncId());
    Database.connect(process.argv[1]).then(async (db) => {
      const { em } = db;
      let during;
      em.getEventManager().registerSubscriber({ beforeFlush: async () => void (during = await tracked()) });
      await em.flush();
      console.log(JSON.stringify([during, await tracked()]));
      await db.close();
    })`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--eval', script, await createDatabase()]);
  const hasHooks = Number.parseInt(process.versions.node) < 24;
  expect(JSON.parse(stdout)).toEqual([hasHooks, false]);
});
