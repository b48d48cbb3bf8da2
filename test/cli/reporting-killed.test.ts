import type { Client } from 'pg';
import { LANES } from '../../src/runtime/lanes';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { connectTo, startService, type Service } from '../support/service';
import { launch } from './processes';

const GATE = 1;

let service: Service;
let gate: Client;
let worker: ReturnType<typeof launch>;

/** With its lanes named it starts no child, so the process that is killed is the one that has the job. */
function startWorker() {
  worker = launch(['worker'], { DATABASE_URL: service.databaseUrl, HEADROOM_LANES: Object.keys(LANES).join() });
}

/** A job then does all its writing, and stops just before it would succeed for as long as the gate is shut. */
beforeAll(async () => {
  service = await startService({ workers: false });
  gate = await connectTo(service.databaseUrl);
  startWorker();
  await gate.query(`
    create function wait_at_gate() returns trigger language plpgsql as
      'begin perform pg_advisory_xact_lock_shared(${GATE}, hashtext(new.kind)); return new; end';
    create trigger gate before update on jobs for each row when (new.state = 'SUCCEEDED') execute function wait_at_gate()`);
  await service.load('classes', 'code,kind,stock_code,contract_size,position_limit\nAAA,OPTIONS,1,67,150000');
  await service.record(fill('A', 'AAA10.00F6', 60_000, { executedAt: '2026-03-06T10:00:00+08:00' }));
});

const shut = (kind: string) => gate.query('select pg_advisory_lock($1, hashtext($2))', [GATE, kind]);

/** Gives the job that was cut short, once another worker has finished it. */
async function killDuring(kind: string, effects: () => Promise<unknown[]>) {
  const waiting = `select from pg_locks where classid = ${GATE} and objid = hashtext($1)::oid and not granted
    and database = (select oid from pg_database where datname = current_database())`;
  await eventually(async () => expect((await gate.query(waiting, [kind])).rowCount).toBe(1));
  await worker.stop('SIGKILL');
  await gate.query('select pg_advisory_unlock($1, hashtext($2))', [GATE, kind]);
  const [{ id }] = await service.list('jobs', 'id', `kind: "${kind}", state: [RUNNING]`);
  expect(await effects()).toEqual([]);
  startWorker();
  return service.finished(id);
}

const reports = () => service.list('reports', 'party { code } version', 'state: [OVERDUE, SUPERSEDED]');
const overdue = async () => (await service.events()).filter(({ type }) => type === 'REPORT_OVERDUE');

test('a worker killed in the day close, and another in raising its notice, leave one report and one event', async () => {
  await shut('DAY_CLOSE');
  await shut('REPORT_DEADLINES');
  await service.change('jobEnqueue(kind: "DAY_CLOSE", parameters: { date: "2026-03-06" })');
  expect(await killDuring('DAY_CLOSE', reports)).toMatchObject({ state: 'SUCCEEDED', attempt: 2 });
  expect(await killDuring('REPORT_DEADLINES', overdue)).toMatchObject({ state: 'SUCCEEDED', result: { overdue: 1 } });
  await service.runJob('DAY_CLOSE', { date: '2026-03-06' });
  expect(await reports()).toEqual([{ party: { code: 'A' }, version: 1 }]);
  expect(await overdue()).toHaveLength(1);
});

test('a worker killed in the tier review leaves one review', async () => {
  const reviews = () => service.list('tierReviews', 'id excesses { nodes { excess } }');
  await shut('TIER_REVIEW');
  await service.load('turnover', 'stock_code,issued_shares,turnover_shares\n1,1000000000,60000000');
  const job = await killDuring('TIER_REVIEW', reviews);
  expect(job).toMatchObject({ state: 'SUCCEEDED', attempt: 2 });
  expect(await reviews()).toEqual([{ id: job.id, excesses: { nodes: [{ excess: '10000' }] } }]);
});
