import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { startWorkers } from '../../src/services/jobs/dispatcher';
import { clearOutJobs } from '../../src/services/jobs/retention';
import { NEW_DAY } from '../../src/services/jobs/catalog';
import { processors } from '../../workers';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { ADMIN_KEY, atEnd, createStore, startService, type Service } from '../support/service';
import { keptLog, metricsOf, overSocket, rawSocket } from './support';

const { log, lines, entries } = keptLog('info', [ADMIN_KEY]);
const POSITIONS = 'account,series,net\nA,HSIH6,5';
let service: Service;

beforeAll(async () => {
  service = await startService({ workers: false, log });
});

async function withWorkers<T>(lanes: Parameters<typeof startWorkers>[2], work: () => Promise<T>) {
  const unscheduled = processors.map(({ type, run }) => ({ type, run }));
  const workers = startWorkers(service.app, unscheduled, lanes);
  return work().finally(() => workers.stop());
}

test('the metrics give fills, queue depth and stale deltas, to a key for the whole book', async () => {
  expect(await metricsOf(service)).toMatchObject({ headroom_fills_total: 0, headroom_last_fill_age_seconds: Infinity });
  // It is Tuesday the 10th, so Monday's delta is fresh and Friday's is stale. One stale series is not held.
  const delta = (strike, day) => `{ series: "HSI${strike}C6", delta: "0.5", date: "2026-03-${day}" }`;
  await service.change(`deltasSet(deltas: [${delta(26000, '06')} ${delta(26200, '09')} ${delta(26400, '06')}])`);
  await service.record(fill('A', 'HSI26000C6', 1), fill('A', 'HSI26200C6', 1), fill('B', 'HSIH6', 16_000));
  const id = await service.submit('positions', POSITIONS);
  service.clock.offsetMs += 600_000;

  const metrics = await metricsOf(service);
  expect(metrics).toMatchObject({
    headroom_fills_total: 3,
    headroom_stale_deltas: 1,
    'headroom_queue_depth{state="QUEUED"}': 1,
    'headroom_limit_usages{status="BREACH"}': 1,
    headroom_event_lag_events: 0,
  });
  for (const age of [metrics.headroom_last_fill_age_seconds, metrics.headroom_queue_wait_seconds])
    expect(age >= 600 && age < 900).toBe(true);
  await service.change(`jobCancel(id: "${id}")`);
  expect((await fetch(`${service.url}/metrics`)).status).toBe(401);
  expect((await (await service.withKey('OPERATOR', ['B'])).fetch('/metrics')).status).toBe(403);
});

test("the queue board takes an admin's key from a browser, only shows, and loads nothing from outside", async () => {
  const browse = (path: string, key: string, method = 'GET') =>
    fetch(service.url + path, { method, headers: { authorization: `Basic ${btoa(`anyone:${key}`)}` } });
  expect((await fetch(`${service.url}/queues`)).headers.get('www-authenticate')).toMatch(/^Basic /);
  expect((await browse('/queues', (await service.withKey('OPERATOR')).key)).status).toBe(403);
  expect((await browse('/graphql?query={__typename}', ADMIN_KEY)).status).toBe(401);

  const page = await (await browse('/queues', ADMIN_KEY)).text();
  expect(page).not.toMatch(/https?:/);
  expect((await browse(`/queues/${/src="(static[^"]+)"/.exec(page)![1]}`, ADMIN_KEY)).status).toBe(200);
  const { queues } = await (await browse('/queues/api/queues', ADMIN_KEY)).json();
  expect(queues.map(({ name }) => name)).toEqual(['urgent', 'imports', 'heavy', 'history']);
  expect((await browse('/queues/api/queues/urgent/pause', ADMIN_KEY, 'PUT')).status).toBe(405);
});

test('the audit trail is paged, newest first, and can be narrowed', async () => {
  const desk = await service.withKey('OPERATOR', undefined, 'day-desk');
  for (const code of ['P1', 'P2', 'P3']) await desk.change(`partySet(input: { code: "${code}", name: "Made up" })`);
  const page = (args: string) =>
    service.get(
      `{ auditEntries(recordedBy: "day-desk", ${args}) { nodes { subject details } pageInfo { endCursor } } }`,
    );
  const { nodes, pageInfo } = await page('first: 2, action: "party.set"');
  expect(nodes).toEqual(['P3', 'P2'].map((subject) => ({ subject, details: { name: 'Made up' } })));
  expect((await page(`after: "${pageInfo.endCursor}"`)).nodes).toMatchObject([{ subject: 'P1' }]);
  expect((await page('before: "2026-03-10T09:00:00+08:00"')).nodes).toEqual([]);
  expect((await page('from: "2026-03-10T09:00:00+08:00"')).nodes).toHaveLength(3);
});

test('a failure is logged under its request id, with no data, stack or secret there or in the answer', async () => {
  const { db } = service.app;
  await db.query("alter table parties add constraint planted check (name <> 'PRIVATE')");
  const query = 'mutation { partySet(input: { code: "X", name: "PRIVATE" }) { errors { code } } }';
  lines.length = 0;
  await service.get('{ __typename }');
  expect(lines).toEqual([]);

  const headers = { 'content-type': 'application/json', 'x-request-id': 'from-the-proxy' };
  const response = await service.fetch('/graphql', { method: 'POST', headers, body: JSON.stringify({ query }) });
  const answers = [await response.json(), await overSocket(service, query)];
  expect(answers).toMatchObject(Array(2).fill({ errors: [{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }] }));
  expect(JSON.stringify(answers)).not.toMatch(/planted|PRIVATE|\.ts/);
  expect(response.headers.get('x-request-id')).toBe('from-the-proxy');
  const failure = { level: 'error', actor: 'admin', err: { code: '23514', message: expect.stringMatching(/planted/) } };
  expect(entries()).toMatchObject([
    { ...failure, requestId: 'from-the-proxy' },
    { ...failure, requestId: expect.any(String) },
  ]);

  await db.query('select $1::integer', ['PRIVATE']).catch((err) => log.error({ err }));
  await db.em.execute('select ?::integer', ['PRIVATE']).catch((err) => log.error({ err }, 'by the ORM'));
  const { key } = await service.withKey('VIEWER');
  log.error({ err: new Error(`postgresql://u:PRIVATE@h/d redis://:PRIVATE@h ${key} ${ADMIN_KEY}`) }, 'by a library');
  expect(entries()).toHaveLength(5);
  for (const hidden of ['PRIVATE', key, ADMIN_KEY, '    at ', 'insert into'])
    expect(lines.join()).not.toContain(hidden);
});

test('an urgent job runs while the other lanes have a backlog and no worker', async () => {
  await service.app.db.query(
    `insert into jobs (id, kind, parameters, dry_run, state, attempt, progress, actor, created_at)
     select gen_random_uuid(), 'REEVALUATION', '{}', false, 'QUEUED', 1, 0, '{}', now() from generate_series(1, 1500)`,
  );
  expect(await withWorkers(['urgent'], () => service.runJob('NEW_DAY'))).toMatchObject({ state: 'SUCCEEDED' });
  expect(await service.app.db.query("delete from jobs where state = 'QUEUED' returning id")).toHaveLength(1500);
});

test("a revoked key's job is cancelled, and does not run if retried", async () => {
  const key = await service.withKey('OPERATOR');
  const id = await key.submit('parties', 'party\nUNWANTED');
  await service.change(`apiKeyRevoke(id: "${key.keyId}")`);
  expect(await service.finished(id)).toMatchObject({ state: 'CANCELLED', error: expect.stringMatching(/revoked/) });
  await service.change(`jobRetry(id: "${id}")`);
  const retried = await withWorkers(['imports'], () => service.finished(id));
  expect(retried).toMatchObject({ state: 'FAILED', error: expect.stringMatching(/revoked/) });
  expect(await service.get('{ party(code: "UNWANTED") { code } }')).toBeNull();
});

test("old uploads go, and so do the schedule's old successes, but for the latest and any still called for", async () => {
  const { app } = service;
  await app.db.query(
    `insert into jobs (id, kind, parameters, dry_run, once_key, state, attempt, progress, actor, created_at, finished_at)
     select gen_random_uuid(), 'NEW_DAY', '{}', false, 'NEW_DAY ' || key, case key when 'failed' then 'FAILED' else 'SUCCEEDED' end,
       1, 1, '{"name": "system"}', '2025-01-01', '2025-01-01' from unnest(array['old', 'due', 'failed', 'latest']) key`,
  );
  const [old, recent] = [await service.submit('positions', POSITIONS), await service.submit('positions', POSITIONS)];
  for (const id of [old, recent]) await service.change(`jobCancel(id: "${id}")`);
  await app.db.query("update jobs set finished_at = finished_at - interval '8 days' where id = $1", [old]);

  await clearOutJobs(app, [{ type: NEW_DAY, run: async () => ({}), due: async () => [{ onceKey: 'due' }] }]);
  const kept = await app.db.query('select once_key from jobs where once_key is not null order by sequence');
  expect(kept.map(({ once_key }) => once_key)).toEqual(['NEW_DAY due', 'NEW_DAY failed', 'NEW_DAY latest']);
  expect(await app.db.query('select job_id from upload_parts where job_id = any($1)', [[old, recent]])).toEqual([
    { job_id: recent },
  ]);
  expect((await service.attempt(`jobRetry(id: "${old}")`)).errors).toMatchObject([{ code: 'CONFLICT' }]);
});

/** Stands between a service and the test's PostgreSQL, and can drop or hold up all that passes. */
async function relayTo(databaseUrl: string) {
  const { hostname, port } = new URL(databaseUrl);
  const sockets = new Set<Socket>();
  let state: 'open' | 'dropping' | 'silent' = 'open';
  const apply = (socket: Socket) =>
    socket[({ open: 'resume', dropping: 'destroy', silent: 'pause' } as const)[state]]();
  const server = createServer((near) => {
    const far = connect(Number(port), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (data) => to.write(data)).on('error', () => undefined);
      apply(from.on('close', () => sockets.delete(from) && to.destroy()));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(async () => void server.close());
  const become = (next: typeof state) => ((state = next), sockets.forEach(apply));
  return { url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${server.address().port}` }).href, become };
}

test('while the database is gone or silent, writes are refused and readiness says so', async () => {
  const relay = await relayTo(await createStore());
  const cut = await startService({ databaseUrl: relay.url, workers: false, log });
  const health = async (kind: string) => (await fetch(`${cut.url}/health/${kind}`)).status;
  for (const outage of ['dropping', 'silent'] as const) {
    const sent = fill('A', 'HSIH6', 1);
    relay.become(outage);
    expect([await health('ready'), await health('live')]).toEqual([503, 200]);
    await expect(cut.record(sent)).rejects.toThrow('UNAVAILABLE');
    await expect(cut.submit('positions', POSITIONS)).rejects.toThrow(/^503/);
    await eventually(async () => expect((await rawSocket(cut)).socket.readyState).not.toBe(1));
    relay.become('open');
    await eventually(async () => expect(await health('ready')).toBe(200));
    expect(await eventually(() => cut.record(sent))).toMatchObject([{ outcome: 'RECORDED' }]);
  }
  await cut.stop();
});
