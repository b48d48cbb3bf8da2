import { startWorkers } from '../../src/services/jobs/dispatcher';
import { processors } from '../../workers';
import { atEnd, startService, type Service } from './service';

export const HALVE = { split: { oldShares: '1', newShares: '2' } };
export const ON_THE_2ND = { executedAt: '2026-03-02T11:00:00+08:00' };
export const ON_THE_4TH = { executedAt: '2026-03-04T11:00:00+08:00' };
const FIELDS = 'errors { code message path } corporateAction { id state ratio ratioDate }';

export const options = (from: string, to: string) => ({ kind: 'OPTIONS', from, to });
export const futures = (from: string, to: string) => ({ kind: 'FUTURES', from, to });
export const bothWays = (status: string) => [`BEARISH_CONTRACTS ${status}`, `BULLISH_CONTRACTS ${status}`];

/**
 * One service for a file, with a made-up stock for each root. Its options and its futures have a limit of 100. No job
 * is scheduled: only those that a test asks for run. After each test, reconciliation must find nothing to mend.
 */
export function stockMarket(roots: string[]) {
  let service: Service;
  const stockOf = (root: string) => String(99_000 + roots.indexOf(root));

  async function start() {
    service = await startService({ workers: false });
    const unscheduled = processors.map(({ type, run }) => ({ type, run }));
    const workers = startWorkers(service.app, unscheduled);
    atEnd(() => workers.stop());
    const rows = roots.flatMap((root) =>
      ['OPTIONS', 'FUTURES'].map((kind) => `${root},${kind},${stockOf(root)},1000,100,2026-01-02`),
    );
    await service.load(
      'classes',
      ['code,kind,stock_code,contract_size,position_limit,effective_from', ...rows].join('\n'),
    );
    return service;
  }

  afterEach(async () => {
    const { result } = await service.runJob('RECONCILIATION', {}, true);
    expect(result).toMatchObject({ positionDrift: { count: 0 }, exposureDrift: { count: 0 }, events: 0 });
  });

  const announce = (input: object) =>
    service.get(`mutation($input: CorporateActionInput!) { corporateActionAnnounce(input: $input) { ${FIELDS} } }`, {
      input,
    });

  return {
    start,
    stockOf,
    announce,
    termsOf: (root: string, exDate: string, event: object, roots: object[], rest = {}) => ({
      stockCode: stockOf(root),
      exDate,
      event,
      roots,
      ...rest,
    }),
    async apply(input: object, state = 'APPLIED') {
      const { errors, corporateAction } = await announce(input);
      expect(errors).toEqual([]);
      expect(corporateAction.state).toBe(state);
      return corporateAction.id;
    },
    change: (id: string, input: object) =>
      service.get(
        `mutation($id: ID!, $input: CorporateActionInput!) { corporateActionChange(id: $id, input: $input) { ${FIELDS} } }`,
        { id, input },
      ),
    complete: (id: string, input: string) =>
      service.attempt(
        `corporateActionComplete(id: "${id}", input: { ${input} })`,
        'corporateAction { ratio ratioDate }',
      ),
    isIn: async (id: string, state: string, problem: unknown = null) =>
      expect(await service.get(`{ corporateAction(id: "${id}") { state problem } }`)).toEqual({ state, problem }),
    held: async (account: string) =>
      Object.fromEntries(
        (await service.positions(`account: "${account}"`)).map(({ series, long, short }) => [series, [long, short]]),
      ),
    standing: async (party: string) =>
      (await service.list('limitUsages', 'kind status flags', `party: "${party}"`)).map(
        ({ kind, status, flags }) => `${kind} ${status}${flags.includes('ADJUSTMENT_PENDING') ? ' pending' : ''}`,
      ),
    /** Each of a party's breaches, as its kind and whether it is still open. */
    episodes: async (party: string) =>
      (await service.list('breaches', 'kind closedAt', `party: "${party}"`))
        .map(({ kind, closedAt }) => `${kind} ${closedAt ? 'closed' : 'open'}`)
        .sort(),
  };
}
