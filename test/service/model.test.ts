import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import {
  ACCOUNTS,
  byHolding,
  fillInput,
  instantOf,
  Model,
  PARTIES,
  SERIES,
  SET_UP,
  USAGE_FIELDS,
} from '../support/model';
import { startService, type Service } from '../support/service';

type Step = (service: Service, model: Model) => Promise<unknown>;

/** Names a step by its values, so that a failure prints them. */
function step<T>(name: string, values: fc.Arbitrary<T>, make: (value: T) => Step) {
  return values.map((value) =>
    Object.assign(make(value), { [fc.toStringMethod]: () => `${name} ${JSON.stringify(value)}` }),
  );
}

const account = fc.constantFrom(...Object.keys(ACCOUNTS));
const series = fc.constantFrom(...Object.keys(SERIES));
const quantity = fc.oneof(fc.integer({ min: 1, max: 12_000 }), fc.constantFrom(3000, 7500, 15_000));
const terms = {
  account,
  series,
  quantity,
  side: fc.constantFrom('BUY', 'SELL'),
  effect: fc.constantFrom('OPEN', 'CLOSE'),
};

const record = step(
  'fills',
  fc.array(fc.record({ ...terms, minute: fc.nat(8) }), { minLength: 1, maxLength: 10 }),
  (given) => (service, model) => {
    const fills = given.map((fill) => ({ ...fill, id: randomUUID() }));
    model.fills.push(...fills);
    return service.record(...[...fills, fills[0]].map(fillInput));
  },
);

const bust = step('bust', fc.nat(), (pick) => async (service, model) => {
  const [busted] = model.fills.splice(pick % model.fills.length, 1);
  if (busted) await service.change(`fillBust(id: "${busted.id}")`);
});

const correct = step(
  'correct',
  fc.tuple(fc.nat(), fc.record(terms, { requiredKeys: ['quantity'] })),
  ([pick, change]) =>
    async (service, model) => {
      const original = model.fills[pick % model.fills.length];
      if (!original) return;
      const { id } = original;
      Object.assign(original, change, { id: randomUUID() });
      expect((await service.correct(id, fillInput(original))).errors).toEqual([]);
    },
);

const holdings = fc.dictionary(series, fc.record({ long: fc.nat(9000), short: fc.nat(9000) }), {
  minKeys: 1,
  maxKeys: 3,
});
const snapshot = step(
  'snapshot',
  fc.tuple(account, fc.nat(5), holdings),
  ([code, minute, held]) =>
    async (service, model) => {
      const rows = Object.entries(held).map(([name, { long, short }]) => [code, name, long, short].join());
      const job = await service.upload('positions', ['account,series,long,short', ...rows].join('\n'), {
        asAt: instantOf(minute),
      });
      const isOlder = minute < (model.snapshots.get(code)?.minute ?? 0);
      expect(job.state).toBe(isOlder ? 'FAILED' : 'SUCCEEDED');
      if (!isOlder) model.snapshots.set(code, { minute, held });
    },
);

const delta = step(
  'delta',
  fc.tuple(fc.constantFrom('HSI26000C6', 'HSI25000O6'), fc.nat(100)),
  ([name, size]) =>
    (service, model) => {
      model.deltas.set(name, size * SERIES[name].sign);
      return service.change(`deltasSet(deltas: [{ series: "${name}", delta: "${model.deltas.get(name) / 100}" }])`);
    },
);

/** A subarray keeps its order, so control never runs in a circle. */
const control = step(
  'control',
  fc.subarray(PARTIES, { minLength: 2, maxLength: 2 }),
  ([party, controller]) =>
    (service, model) => {
      const had = model.links.delete(`${party} ${controller}`);
      if (!had) model.links.add(`${party} ${controller}`);
      return service.change(
        `controlLink${had ? 'Remove' : 'Add'}(input: { party: "${party}", controller: "${controller}" })`,
      );
    },
);

async function expectAgreement(service: Service, model: Model) {
  const usages = model.usages();
  expect((await service.positions()).sort(byHolding)).toEqual(model.positions());
  expect(await service.list('limitUsages', USAGE_FIELDS)).toEqual(usages);
}

/** Each party's events run from one status to the next with none missed, and end at the present one. */
async function expectUnbrokenLog(service: Service, model: Model) {
  for (const party of PARTIES) {
    const events = await service.events(`party: "${party}"`);
    const present = model.usages().find((usage) => usage.party.code === party)?.status ?? 'WITHIN';
    expect([...events.map((event) => event.previousStatus), present]).toEqual([
      'WITHIN',
      ...events.map((event) => event.status),
    ]);
  }
}

test('whatever happens to the book, positions and kept exposures equal a naive recomputation', async () => {
  const steps = fc.array(fc.oneof(record, record, record, bust, correct, correct, snapshot, delta, control), {
    minLength: 40,
    maxLength: 40,
  });
  const property = fc.asyncProperty(steps, async (all) => {
    const [service, model] = [await startService(), new Model()];
    for (const [kind, file] of Object.entries(SET_UP)) await service.load(kind, file);
    for (const next of all) {
      await next(service, model);
      await expectAgreement(service, model);
    }
    await expectUnbrokenLog(service, model);
    expect((await service.runJob('RECONCILIATION')).result).toMatchObject({
      positionDrift: { count: 0 },
      exposureDrift: { count: 0 },
      events: 0,
    });
    await service.stop();
  });
  await fc.assert(property, {
    seed: 20260310,
    numRuns: Number(process.env.TEST_MODEL_RUNS ?? 3),
    endOnFailure: true,
    unbiased: true,
  });
});
