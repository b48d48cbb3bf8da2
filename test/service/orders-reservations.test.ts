import { SYSTEM } from '../../src/domain/access';
import { moveReservations } from '../../src/services/orders/moving';
import { fill } from '../support/client';
import { eventually } from '../support/eventually';
import { order, orderSystem } from '../support/orders';
import { startService, type Service } from '../support/service';

// In 2019 the cap on USD/CNH is 8,000. No worker runs, so nothing here depends on a job.
const AT = '2019-03-04T10:00:00+08:00';
const CUS = 'CUSM9';

let service: Service;
let orders: ReturnType<typeof orderSystem>;

beforeAll(async () => {
  service = await startService({ at: AT, workers: false });
  orders = orderSystem(service);
});

const conflict = (...path: string[]) => ({ errors: [{ code: 'CONFLICT', path }] });

test('a cap of 8,000 refuses the fifth reservation of 2,000, and a release frees it', async () => {
  for (const id of ['C1', 'C2', 'C3', 'C4']) {
    expect(await orders.reserve(id, order('CAP', CUS, 2000))).toMatchObject({
      errors: [],
      reservation: { state: 'ACTIVE', remaining: 2000, expiresAt: '2019-03-05T03:00:00.000+08:00' },
    });
  }
  expect(await orders.reserve('C5', order('CAP', CUS, 2000))).toMatchObject({
    ...conflict('input'),
    reservation: null,
    verdict: { allowed: false, maxQuantity: 0, limits: [{ reserved: '8000', worstCase: '10000' }] },
  });
  expect((await orders.check(order('CAP', CUS, -1))).maxQuantity).toBe(8000);

  expect((await orders.release('C2')).reservation).toMatchObject({ state: 'RELEASED', remaining: 0 });
  expect((await orders.reserve('C5', order('CAP', CUS, 2000))).errors).toEqual([]);
  const active = await service.list('reservations', 'orderId', 'account: "CAP", state: [ACTIVE]');
  expect(active.map(({ orderId }) => orderId)).toEqual(['C5', 'C4', 'C3', 'C1']);
});

test('a repeat holds the room once, and an id is never used for anything else', async () => {
  const reserved = order('AGAIN', CUS, 8000);
  const answers = await Promise.all([orders.reserve('R', reserved), orders.reserve('R', reserved)]);
  for (const answer of answers) expect(answer).toMatchObject({ errors: [], verdict: { allowed: true } });
  expect(await orders.reserve('R', order('AGAIN', CUS, 7000))).toMatchObject(conflict('input', 'orderId'));

  expect(await orders.release('R')).toEqual(await orders.release('R'));
  expect(await orders.reserve('R', reserved)).toMatchObject(conflict('input', 'orderId'));
  expect(await orders.amend('R', { quantity: 1 })).toMatchObject(conflict('input', 'orderId'));
  expect(await orders.release('NONE')).toMatchObject({ errors: [{ code: 'NOT_FOUND', path: ['orderId'] }] });
  expect(await orders.room('AGAIN', CUS)).toBe(8000);
});

test('an amendment is checked in the place of the old quantity, and a cut passes in a breach', async () => {
  await orders.reserve('M', order('AMEND', CUS, 5000));
  await service.record(fill('AMEND', CUS, 1000, { orderId: 'M' }));
  expect((await orders.amend('M', { quantity: 8000 })).reservation).toMatchObject({ remaining: 7000 });
  expect(await orders.amend('M', { quantity: 8001 })).toMatchObject({
    ...conflict('input'),
    reservation: { quantity: 8000 },
  });
  expect(await orders.amend('M', { quantity: 999 })).toMatchObject(conflict('input', 'quantity'));
  await service.record(fill('AMEND', CUS, 9000));
  expect(await orders.amend('M', { quantity: 3000 })).toMatchObject({ errors: [], reservation: { remaining: 2000 } });
});

test('fills use a reservation up, and busts and corrections give back what they took', async () => {
  const stands = async (reservation: object, room: number) => {
    expect(await orders.find('F')).toMatchObject(reservation);
    expect(await orders.room('FILLS', CUS)).toBe(room);
  };
  await orders.reserve('F', order('FILLS', CUS, 3000));
  const [part, rest] = [1000, 2000].map((quantity) => fill('FILLS', CUS, quantity, { orderId: 'F' }));
  await service.record(part, part);
  await service.record(part);
  await stands({ state: 'ACTIVE', filled: 1000, remaining: 2000 }, 5000);
  await service.record(rest);
  await stands({ state: 'FILLED', remaining: 0 }, 5000);

  const corrected = fill('FILLS', CUS, 1500);
  await service.correct(rest.id, corrected);
  await service.correct(rest.id, corrected);
  await stands({ state: 'ACTIVE', filled: 2500, remaining: 500 }, 5000);
  await service.change(`fillBust(id: "${part.id}")`);
  await service.change(`fillBust(id: "${part.id}")`);
  await stands({ filled: 1500, remaining: 1500 }, 5000);

  await orders.release('F');
  await stands({ state: 'RELEASED' }, 6500);
  await service.change(`fillBust(id: "${corrected.id}")`);
  await stands({ state: 'RELEASED', filled: 0, remaining: 0 }, 8000);
});

test('a fill in another account, series or side uses nothing up, and one that came first counts', async () => {
  const named = { orderId: 'E' };
  await service.record(fill('EARLY', CUS, 300, named), fill('OTHER', CUS, 7, named));
  await orders.reserve('E', order('EARLY', CUS, 1000));
  await service.record(fill('OTHER', CUS, 1, named), fill('EARLY', 'CUSU9', 1, named), fill('EARLY', CUS, -1, named));
  expect(await orders.find('E')).toMatchObject({ filled: 300, remaining: 700 });
});

test('a check never misses contracts on their way from reservation to position', async () => {
  await orders.reserve('W', order('WAY', CUS, 40));
  const fills = async () => {
    for (let count = 0; count < 40; count += 1) await service.record(fill('WAY', CUS, 1, { orderId: 'W' }));
  };
  const checks = async () => {
    for (let count = 0; count < 40; count += 1) expect(await orders.room('WAY', CUS)).toBe(7960);
  };
  await Promise.all([fills(), checks(), checks()]);
});

test('of two orders that race for the last room through two processes, exactly one gets it', async () => {
  const other = await startService({ databaseUrl: service.databaseUrl, clock: service.clock, workers: false });
  for (let race = 0; race < 15; race += 1) {
    const answers = await Promise.all(
      [orders, orderSystem(other)].map((system, at) => system.reserve(`X${race}-${at}`, order(`X${race}`, CUS, 5000))),
    );
    expect(answers.map(({ verdict }) => verdict.allowed).sort()).toEqual([false, true]);
    expect(await orders.room(`X${race}`, CUS)).toBe(3000);
  }
  await other.stop();
});

test('a confined key can neither see nor touch the reservation of another party', async () => {
  await service.record(fill('MINE', CUS, 1));
  await orders.reserve('T', order('THEIRS', CUS, 10));
  const key = await service.withKey('FEED', ['MINE']);
  const confined = orderSystem(key);
  expect(await confined.find('T')).toBeNull();
  expect(await key.list('reservations', 'orderId')).toEqual([]);
  for (const answer of [await confined.release('T'), await confined.amend('T', { quantity: 1 })]) {
    expect(answer).toMatchObject({ errors: [{ code: 'NOT_FOUND' }], reservation: null });
  }
  expect((await confined.reserve('T', order('MINE', CUS, 10))).errors).toMatchObject([
    { message: 'The order id "T" is taken. Use another.' },
  ]);
  expect((await confined.reserve('U', order('THEIRS', CUS, 1))).errors).toMatchObject([{ code: 'FORBIDDEN' }]);
  expect(await orders.find('T')).toMatchObject({ remaining: 10 });
});

test('a moved reservation counts in its new series, and a fill under either name uses it up', async () => {
  await orders.reserve('V', order('MOVED', 'HSIU9', 1000));
  const moves = new Map([
    ['HSIU2019', 'HHIU2019'],
    ['HHIU2019', 'HSIZ2019'],
  ]);
  expect(await service.app.book.change(SYSTEM, (desk) => moveReservations(desk, moves, new Date('2019-03-05')))).toBe(
    1,
  );
  expect([await orders.room('MOVED', 'HSIU9'), await orders.room('MOVED', 'HHIU9')]).toEqual([10_000, 11_000]);
  await service.record(fill('MOVED', 'HSIU9', 1, { orderId: 'V' }), fill('MOVED', 'HHIU9', 2, { orderId: 'V' }));
  expect(await orders.find('V')).toMatchObject({ series: { name: 'HHIU9' }, filled: 3 });
});

test('reservations follow a change of control and expire by the clock, before a sweep and after it', async () => {
  await orders.reserve('S1', order('SOON', CUS, 1000, { expiresAt: '2019-03-04T12:00:00+08:00' }));
  const lasting = await orders.reserve('S2', order('SOON', 'CUSH9', 500, { expiresAt: '2020-01-01T00:00:00Z' }));
  expect(lasting.reservation.expiresAt).toMatch(/^2019-03-18/);
  await service.change('partySet(input: { code: "GROUP" })');
  for (const code of ['SOON', 'BESIDE']) await service.change(`accountSet(input: { code: "${code}", party: "GROUP" })`);
  expect(await orders.room('BESIDE', CUS)).toBe(6500);

  service.jumpTo('2019-03-04T12:00:00+08:00');
  expect(await orders.room('BESIDE', CUS)).toBe(7500);
  expect(await service.list('reservations', 'orderId remaining', 'state: [EXPIRED]')).toEqual([
    { orderId: 'S1', remaining: 0 },
  ]);
  expect(await orders.amend('S1', { expiresAt: '2019-03-04T15:00:00+08:00' })).toMatchObject(
    conflict('input', 'orderId'),
  );
  expect((await orders.reserve('S3', order('SOON', CUS, 1, { expiresAt: AT }))).errors).toMatchObject([
    { code: 'INVALID', path: ['input', 'expiresAt'] },
  ]);

  await startService({ databaseUrl: service.databaseUrl, clock: service.clock });
  await eventually(async () =>
    expect(await service.list('jobs', 'kind result')).toContainEqual({
      kind: 'RESERVATION_SWEEP',
      result: { expired: 1, reindexed: expect.any(Number) },
    }),
  );
  expect((await service.runJob('RESERVATION_SWEEP')).result).toEqual({ expired: 0, reindexed: 0 });
  expect(await orders.room('BESIDE', CUS)).toBe(7500);
});
