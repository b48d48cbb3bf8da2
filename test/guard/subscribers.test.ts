import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { publishEvents } from '../../src/services/event-log';
import { followersOf, LogTail } from '../../src/services/log-tail';
import { eventually } from '../support/eventually';
import { startService } from '../support/service';
import { metricsOf, rawSocket } from './support';

const [SUBSCRIBERS, STALLED, READERS] = [1000, 20, 2];
const EVENT_BYTES = 40 << 10;
const EVENTS_A_ROUND = 200;

function memoryInUse() {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

test('of 1,000 subscribers the stalled cost no memory, hold up nobody, show as lag, and miss nothing', async () => {
  const service = await startService({ workers: false });
  const { app } = service;
  await service.change('partySet(input: { code: "BUSY" })');
  await service.change('partySet(input: { code: "CALM" })');
  const publish = (party: string, count: number, message: string) => {
    const event = { type: 'BREACH_OPENED', at: app.clock.now(), party, cause: { type: 'FILL', by: 'test' }, message };
    return app.db.transaction((tx) => publishEvents(tx, app.wakeups, Array(count).fill(event)));
  };
  const follow = async (party: string) => {
    const { socket, send } = await rawSocket(service);
    const cursors: number[] = [];
    socket.on('message', (message: Buffer) =>
      cursors.push(Number(/"cursor":"(\d+)/.exec(message.toString('utf8', 0, 200))?.[1])),
    );
    const query = `subscription { breachEvents(party: "${party}", after: "0") { cursor message } }`;
    send({ type: 'subscribe', id: '1', payload: { query } });
    return { socket, cursors };
  };
  const all = [];
  while (all.length < SUBSCRIBERS) all.push(await follow(all.length < STALLED + READERS ? 'BUSY' : 'CALM'));
  const [stalled, readers, calm] = [
    all.slice(0, STALLED),
    all.slice(STALLED, STALLED + READERS),
    all.slice(STALLED + READERS),
  ];
  await eventually(() => expect(followersOf(app).size).toBe(SUBSCRIBERS));

  // They go on answering the keep-alive, so that the service cannot be rid of them that way.
  for (const { socket } of stalled) socket.pause();
  const keepAlive = setInterval(() => stalled.forEach(({ socket }) => socket.pong()), 500).unref();
  const round = async (number: number) => {
    await publish('BUSY', EVENTS_A_ROUND, 'x'.repeat(EVENT_BYTES));
    await publish('CALM', 1, 'Made up');
    await eventually(() =>
      expect(readers.every(({ cursors }) => cursors.length === number * EVENTS_A_ROUND)).toBe(true),
    );
    await eventually(() => expect(calm.every(({ cursors }) => cursors.length === number)).toBe(true));
    return memoryInUse();
  };
  const before = await round(1);
  const growth = (await round(2)) - before;
  // The log's tail keeps one copy of what is new. A queue for each stalled subscriber would keep twenty more.
  const oneCopy = EVENTS_A_ROUND * EVENT_BYTES;
  expect(growth).toBeLessThan(5 * oneCopy);
  const metrics = await metricsOf(service);
  expect(metrics).toMatchObject({ headroom_sockets: SUBSCRIBERS, headroom_subscriptions: SUBSCRIBERS });
  expect(metrics.headroom_event_lag_events).toBeGreaterThan(0);
  expect(metrics.headroom_event_lag_seconds).toBeGreaterThan(0);

  clearInterval(keepAlive);
  const [resumed, ...rest] = stalled;
  for (const { socket } of rest) socket.terminate();
  resumed.socket.resume();
  const busyCursors = Array.from({ length: 2 * EVENTS_A_ROUND }, (_, n) => n + 1 + Math.floor(n / EVENTS_A_ROUND));
  await eventually(() => expect(resumed.cursors).toEqual(busyCursors));
  for (const { socket } of all) socket.terminate();
  await eventually(() => expect(followersOf(app).size).toBe(0));
});

test('a crowd that returns with old cursors gets every entry, from reads that it shares', async () => {
  const { app } = await startService({ workers: false });
  const LAST = 1000;
  let reads = 0;
  const tail = new LogTail(app, {
    topic: 'numbers',
    readLast: async () => LAST,
    readAfter: (after, limit) => {
      if (after < LAST) reads += 1;
      return app.db.query('select sequence from generate_series($1::int + 1, $2) sequence limit $3', [
        after,
        LAST,
        limit,
      ]);
    },
  });
  await Promise.all(
    Array.from({ length: 100 }, async (_, index) => {
      let expected = index * 7;
      for await (const { sequence } of await tail.follow(String(expected), (entries) => entries)) {
        if (sequence !== (expected += 1) || sequence === LAST) break;
      }
      expect(expected).toBe(LAST);
    }),
  );
  expect(reads).toBeLessThan(10);
});
