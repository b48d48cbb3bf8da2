import assert from 'node:assert/strict';
import type { Book } from '../book/book';
import { PARTS } from '../book/market';
import { RECORD_FILLS, type Firm } from '../harness/firm';
import { costOf } from '../harness/jobs';
import type { Scenario } from '../harness/scenario';

/** The made-up market has one expiry in the 20 business days after its opening. */
const EXPIRY = '2026-03-30';
const EXPIRING = /^...H6$|\d[CO]6$/;

/** The model's totals once the March contracts are gone. */
function exposuresAfterExpiry(book: Book): Map<string, number> {
  return book.exposures(
    [...book.accounts.values()].map((account) => ({
      ...account,
      held: new Map([...account.held].filter(([{ name }]) => !EXPIRING.test(name))),
    })),
  );
}

/** Fails unless the findings are exactly the lines that the model has within their limit now, and over it then. */
async function verifyFindings({ sql, book }: Firm): Promise<void> {
  const [now, later] = [book.exposures(), exposuresAfterExpiry(book)];
  const limits = await sql.query<{ line: string; parts: string }>(
    `select concat_ws(' ', party, family, kind, bucket) as line, limit_value * ${PARTS} as parts
     from limit_usages where basis = 'REGULATORY'`,
  );
  const excess = (totals: Map<string, number>, line: string, parts: string): number =>
    Math.abs(totals.get(line) ?? 0) - Number(parts);
  const due = limits.rows
    .filter(({ line, parts }) => excess(now, line, parts) <= 0 && excess(later, line, parts) > 0)
    .map(({ line, parts }) => `${line} ${EXPIRY} ${excess(later, line, parts)}`);
  const found = await sql.query<{ finding: string }>(
    `select concat_ws(' ', party, family, kind, bucket, date, trim_scale(unwind * ${PARTS})) as finding
     from projected_breaches where basis = 'REGULATORY'`,
  );
  assert(due.length > 0, 'The book must have a breach ahead');
  assert.deepEqual(found.rows.map(({ finding }) => finding).sort(), due.sort());
}

/** Gives the first account a calendar spread whose near leg hides a breach, or with a sign of -1 takes it away. */
async function tradeSpread({ service, book }: Firm, sign: 1 | -1): Promise<void> {
  const [account = ''] = book.accounts.keys();
  const [near, far] = sign > 0 ? (['SELL', 'BUY'] as const) : (['BUY', 'SELL'] as const);
  const leg = { account, quantity: 40_000, effect: sign > 0 ? 'OPEN' : 'CLOSE' } as const;
  const fills = [
    { ...leg, id: book.nextFillId(), series: 'HSIH6', side: near },
    { ...leg, id: book.nextFillId(), series: 'HSIM6', side: far },
  ];
  await service.get(RECORD_FILLS, { fills });
  for (const fill of fills) book.apply(fill);
}

export const projections: Scenario = {
  name: 'projections',
  async run(bench) {
    const firm = await bench.firm();
    await tradeSpread(firm, 1);
    const cost = await costOf(() => firm.service.runJob('PROJECTION', { days: 20 }));
    await verifyFindings(firm);
    await tradeSpread(firm, -1);
    return bench.jobFigures('Projecting 20 days', cost, 5);
  },
};
