import { randomUUID } from 'node:crypto';
import { createLog } from '../../src/runtime/log';
import { LaneQueue, type Ticket } from '../../src/runtime/queues';
import { eventually } from '../support/eventually';
import { atEnd, connectTo, createDatabase } from '../support/service';

const JOB = { id: randomUUID(), attempt: 1, kind: 'EXPIRY' };

function openLane(databaseUrl: string, run: (ticket: Ticket) => Promise<unknown>, redisUrl?: string) {
  const backends = { databaseUrl, redisUrl, namespace: `test:${randomUUID()}` };
  const lane = new LaneQueue('urgent', backends, createLog('silent'), async (ticket) => void (await run(ticket)));
  atEnd(() => lane.close(false));
  return lane;
}

test('a job that still waits, though its ticket was taken, is handed over again', async () => {
  const taken: Ticket[] = [];
  let release: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  const hold = (ticket: Ticket) => {
    taken.push(ticket);
    return released;
  };
  const lane = openLane(await createDatabase(), hold, process.env.TEST_REDIS_URL);
  atEnd(async () => release());
  await eventually(async () => {
    await lane.handOver([JOB]);
    expect(taken.length).toBeGreaterThan(1);
  });
  expect(taken[1]).toEqual({ id: JOB.id, attempt: 1 });
});

test('a lane that opens while its database refuses connections works once they are allowed', async () => {
  const databaseUrl = await createDatabase();
  const server = await connectTo(process.env.TEST_DATABASE_URL);
  const allow = (allowed: boolean) =>
    server.query(`alter database ${new URL(databaseUrl).pathname.slice(1)} allow_connections ${allowed}`);

  await allow(false);
  const taken: Ticket[] = [];
  const lane = openLane(databaseUrl, async (ticket) => taken.push(ticket));
  await expect(lane.handOver([JOB])).rejects.toThrow(/not currently accepting connections/);
  await allow(true);
  await eventually(async () => {
    await lane.handOver([JOB]);
    expect(taken[0]).toEqual({ id: JOB.id, attempt: 1 });
  });
});
