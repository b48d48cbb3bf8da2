import { readFileSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Backup, type RestoreOptions } from '../../src/store/backup/restoring';
import { saveBackup } from '../../src/store/backup/saving';
import { Database } from '../../src/store/database';
import { migrations } from '../../src/store/migrations';
import { fill } from '../support/client';
import { createDatabase, startService } from '../support/service';
import { contentsOf, sql } from '../support/sql';
import { releases } from './fixtures';

const kept = readFileSync(releases.at(-1)!.backup);

async function save(databaseUrl: string) {
  const stream = new PassThrough();
  return (await Promise.all([buffer(stream), saveBackup(databaseUrl, stream)]))[0];
}

async function restore(backup: Buffer, databaseUrl: string, options?: RestoreOptions) {
  return (await Backup.open(Readable.from([backup]), 'the file')).restore(databaseUrl, options);
}

async function restored(backup: Buffer) {
  const databaseUrl = await createDatabase();
  await restore(backup, databaseUrl);
  return databaseUrl;
}

const edited = (from: string | RegExp, to: string) => gzipSync(gunzipSync(kept).toString().replace(from, to));

const SHAPE = `select conname || pg_get_constraintdef(oid) as part from pg_constraint where connamespace = 'public'::regnamespace
  union all select sequencename || ' ' || coalesce(last_value, 0) from pg_sequences where sequencename !~ '^migrations' order by 1`;

test('every row, constraint and sequence comes back, under a new store id', async () => {
  const original = await restored(kept);
  const everyByte = Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 256));
  await sql(original, 'insert into upload_parts select id, 99, $1 from jobs limit 1', [everyByte]);
  await sql(original, "insert into parties values ('AWKWARD', $1)", ['\\.\n\\.\n\f\t\\N\r恒生']);
  await sql(original, "select nextval('fills_sequence_seq')");
  const copy = await restored(await save(original));

  const [before, after] = [await contentsOf(original), await contentsOf(copy)];
  const uuid = /[\da-f-]{36}/;
  expect(after.book_state).not.toEqual(before.book_state);
  expect(after.book_state[0].replace(uuid, '')).toBe(before.book_state[0].replace(uuid, ''));
  expect({ ...after, book_state: [], migrations: [] }).toEqual({ ...before, book_state: [], migrations: [] });
  expect(await sql(copy, SHAPE)).toEqual(await sql(original, SHAPE));
});

test('a backup taken while fills arrive is of one instant, and a database in use is not replaced', async () => {
  const service = await startService({ workers: false });
  const trade = () => service.record(fill('A1', 'HSIH6', 1));
  await trade();
  let backup: Buffer | undefined;
  const saving = save(service.databaseUrl).then((saved) => (backup = saved));
  for (let sent = 0; !backup && sent < 5000; sent += 1) await trade();
  await saving;

  const copy = await restored(backup!);
  const [{ filled, held }] = await sql(
    copy,
    'select (select count(*)::int from fills) as filled, (select long from positions) as held',
  );
  expect(held).toBe(filled);
  await expect(restore(kept, service.databaseUrl, { replace: true })).rejects.toThrow(/in use/);
  await service.stop();

  const second = await startService({ databaseUrl: copy, clock: service.clock, workers: false });
  await second.record(fill('A1', 'HSIH6', 1));
  expect(await second.positions()).toMatchObject([{ long: filled + 1 }]);
  await second.stop();
});

test("an older release's backup is migrated, over a newer store, without another's table", async () => {
  const [older, newer] = [await createDatabase(), await restored(kept)];
  const db = await Database.connect(older);
  await db.orm.migrator.up({ to: migrations[0].name }).finally(() => db.close());
  await sql(older, "insert into parties values ('OLD', 'Made up'); create table notes as select 1 as note");
  await sql(newer, "insert into migrations (name) values ('9999-later'); create table later (id code)");

  expect(await restore(await save(older), newer, { replace: true })).toMatchObject({
    migrated: migrations.slice(1).map(({ name }) => name),
    leftOut: ['notes'],
  });
  expect(await contentsOf(newer)).not.toHaveProperty('later');
  const service = await startService({ databaseUrl: newer, workers: false });
  expect(await service.list('parties', 'code name')).toEqual([{ code: 'OLD', name: 'Made up' }]);
  await service.stop();
});

describe('a refused backup changes nothing', () => {
  let databaseUrl: string;
  let before: object;
  beforeAll(async () => {
    databaseUrl = await restored(kept);
    await sql(databaseUrl, "insert into parties values ('LATER', 'Made up')");
    before = await contentsOf(databaseUrl);
  });
  const flipped = (at: number) => Buffer.from(kept).fill(kept.at(at)! ^ 1, kept.length + at, kept.length + at + 1);

  test.each([
    ['empty', Buffer.alloc(0), /cut short/],
    ['cut in half', kept.subarray(0, kept.length / 2), /cut short/],
    ['short of its last byte', kept.subarray(0, -1), /cut short/],
    ['with a wrong checksum', flipped(-6), /damaged/],
    ['cut and then compressed again', edited(/\{[^{]*$/, ''), /ends too soon/],
    ['short of a row', edited(/\f[^\n]*\n/, '\f'), /has \d+ rows and should have \d+/],
    ['with a bad row', edited('\f', '\fx\n'), /damaged/],
    ['twice over', Buffer.concat([kept, kept]), /does not end as a backup does/],
    ['of something else', gzipSync('account,series,net\n'), /not a backup/],
    ['from a newer release', edited('"migrations":[', '"migrations":["9999-later",'), /newer Headroom.*9999-later/],
    ['in a newer format', edited('"formatVersion":1', '"formatVersion":2'), /newer Headroom.*format 2/],
  ])('%s', async (_name, backup, words) => {
    await expect(restore(backup, databaseUrl, { replace: true })).rejects.toThrow(words);
    expect(await contentsOf(databaseUrl)).toEqual(before);
  });

  test('interrupted', async () => {
    await expect(restore(kept, databaseUrl, { replace: true, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
    expect(await contentsOf(databaseUrl)).toEqual(before);
  });
});
