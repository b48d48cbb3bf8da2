import { setTimeout as sleep } from 'node:timers/promises';
import { readCsv } from '../folder';
import type { Run, Subject } from '../run';
import type { Service } from '../service';

const POLL_MS = 200;
const REVIEW_TIMEOUT_MS = 60_000;

type Column =
  'stock_code' | 'code' | 'contract_size' | 'turnover_shares_2023_06_to_11' | 'issued_shares_2025' | 'published_limit';

/** The limits that HKEX published for April 2024, from the turnover of 2023. */
async function optionTiers(run: Run): Promise<void> {
  const rows = readCsv<Column>(run.folder.real('option-tiers-2024.csv'));
  const expected = rows.map((row) => `${row.code}-OPTIONS ${row.published_limit}`);
  await run.withService('2023-12-27T10:00:00+08:00', async (service) => {
    const previewed: string[] = [];
    for (const row of rows) {
      const input = {
        kind: 'OPTIONS',
        issuedShares: row.issued_shares_2025,
        turnoverShares: row.turnover_shares_2023_06_to_11,
        contractSize: row.contract_size,
      };
      const query = 'query($input: TierInput!) { tierPreview(input: $input) { limit } }';
      previewed.push(`${row.code}-OPTIONS ${(await service.get<{ limit: string }>(query, { input })).limit}`);
    }
    run.same('option tiers, preview', previewed, expected);

    const load = (kind: string, header: string, cells: (row: Record<Column, string>) => string[]): Promise<void> =>
      service.load(kind, run.file(`${kind}.csv`, [header, ...rows.map((row) => cells(row).join())].join('\n')));
    await load('turnover', 'stock_code,issued_shares,turnover_shares', (row) => [
      row.stock_code,
      row.issued_shares_2025,
      row.turnover_shares_2023_06_to_11,
    ]);
    // No class was given this limit, so one that the review skipped cannot pass.
    await load('classes', 'code,kind,stock_code,contract_size,position_limit', (row) => [
      row.code,
      'OPTIONS',
      row.stock_code,
      row.contract_size,
      '100000',
    ]);
    run.same('option tiers, scheduled review', await reviewedLimits(service), expected);
  });
}

interface Review {
  readonly classes: { readonly nodes: { readonly family: { readonly code: string }; readonly newLimit: string }[] };
}

async function reviewedLimits(service: Service): Promise<string[]> {
  for (const deadline = Date.now() + REVIEW_TIMEOUT_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const { nodes } = await service.get<{ nodes: Review[] }>(
      '{ tierReviews(first: 1) { nodes { classes { nodes { family { code } newLimit } } } } }',
    );
    if (nodes[0]) return nodes[0].classes.nodes.map(({ family, newLimit }) => `${family.code} ${newLimit}`);
  }
  throw new Error('The scheduled review has not run');
}

export const tieringSubjects: readonly Subject[] = [optionTiers];
