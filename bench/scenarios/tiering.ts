import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { PARTS } from '../book/market';
import { costOf } from '../harness/jobs';
import type { Scenario } from '../harness/scenario';
import type { Service } from '../harness/service';

const CLASSES = 200;
/** The made-up market has 100 option classes and 40 of futures, on the first 100 of these stocks. */
const STOCKS = CLASSES - 40;

const csv = (header: string, rows: string[]): Buffer => Buffer.from([header, ...rows].join('\n'));

export const tiering: Scenario = {
  name: 'tiering',
  async run(bench) {
    const { service, book } = await bench.firm();
    const stocks = Array.from({ length: STOCKS }, (_, index) => 90_000 + index);
    const further = stocks
      .slice(100)
      .map((stock, index) => `T${String(index).padStart(2, '0')},OPTIONS,${stock},500,50000`);
    await service.import('classes', csv('code,kind,stock_code,contract_size,position_limit', further));
    await service.import('rules', Buffer.from(LOW_TIERS), { name: 'low-tiers.yaml' });
    const turnover = stocks.map((stock) => `${stock},1000000000,2000000`);
    await service.import('turnover', csv('stock_code,issued_shares,turnover_shares', turnover));
    await scheduledReview(service);

    const limitOf = (key: string): number =>
      key.includes('-OPTIONS ')
        ? 2000
        : key.includes('NET_CONTRACTS')
          ? 1000
          : key.includes('SINGLE_MONTH')
            ? 2000
            : Infinity;
    const over = new Map(
      [...book.exposures()]
        .filter(([key, parts]) => Math.abs(parts) > limitOf(key) * PARTS)
        .map(([key, parts]) => [key, parts / PARTS]),
    );
    const cost = await costOf(async () => {
      const job = await service.runJob('TIER_REVIEW');
      assert.equal((job.result.changes as unknown[]).length, CLASSES);
      assert.deepEqual(await excessesOf(service, job.result.reviewId), over);
      return job;
    });
    return bench.jobFigures(`Reviewing ${CLASSES} classes`, cost, 2, 1000);
  },
};

/** Made-up tiers, low enough that every class is lowered and some parties are over. No limit changes without adoption. */
const LOW_TIERS = `tiering:
  options: { tiers: [{ from: 2026-04-01, value: [2000], confidence: assumed, source: Made up }] }
  futures: { tiers: [{ from: 2026-04-01, value: [1000], confidence: assumed, source: Made up }] }`;

/** Loading turnover starts a review, which must not be in the way of the timed ones. */
async function scheduledReview(service: Service): Promise<void> {
  const query = '{ jobs(kind: "TIER_REVIEW") { nodes { id } } }';
  await service.timeJob(async () => {
    for (let polls = 0; polls < 600; polls += 1) {
      const [job] = (await service.get<{ nodes: { id: string }[] }>(query)).nodes;
      if (job) return job.id;
      await sleep(100);
    }
    throw new Error('No review was scheduled');
  });
}

interface Excesses {
  readonly nodes: {
    party: { code: string };
    family: { code: string };
    kind: string;
    bucket: string | null;
    exposure: string;
    excess: string;
  }[];
  readonly pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** The exposure of each line that is over today, under the model's key. */
async function excessesOf(service: Service, id: unknown): Promise<Map<string, number>> {
  const query = `query($id: ID!, $after: String) { tierReview(id: $id) { excesses(first: 1000, after: $after) {
    nodes { party { code } family { code } kind bucket exposure excess } pageInfo { hasNextPage endCursor }
  } } }`;
  const found = new Map<string, number>();
  for (let after: string | null = null; ;) {
    const { excesses }: { excesses: Excesses } = await service.get(query, { id, after });
    for (const { party, family, kind, bucket, exposure, excess } of excesses.nodes) {
      if (excess !== '0') found.set(`${party.code} ${family.code} ${kind} ${bucket ?? ''}`, Number(exposure));
    }
    if (!excesses.pageInfo.hasNextPage) return found;
    after = excesses.pageInfo.endCursor;
  }
}
