import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Book } from '../book/book';
import { LAST_CLOSE, PARTS, type Listing } from '../book/market';
import type { Firm } from '../harness/firm';
import { costOf } from '../harness/jobs';
import type { Scenario } from '../harness/scenario';
import type { Service } from '../harness/service';

const SIXTY_PERCENT: Record<string, number> = { HSI: 9000, HSCEI: 15_000, HSTECH: 18_000 };

/** It closes the day that the book was loaded as at, so the fills of earlier scenarios must not count. */
export const reporting: Scenario = {
  name: 'reporting',
  async run(bench) {
    const firm = await bench.firm();
    // With no deltas of that day, the 60% rule would go by the range of each exposure.
    await firm.service.import('deltas', firm.book.referenceFiles().deltas as Buffer, { date: LAST_CLOSE });
    const expected = reportableIn(new Book(bench.positions));
    const cost = await costOf(async () => {
      const job = await firm.service.runJob('DAY_CLOSE', { date: LAST_CLOSE });
      assert.deepEqual(await reportedIn(firm), expected);
      await settled(firm.service);
      // Each round then has every report to write, and the schedule may check the day again.
      await firm.sql.query("truncate reports, day_closes; update jobs set once_key = null where kind = 'DAY_CLOSE'");
      return job;
    });
    return bench.jobFigures('Closing the day', cost, 2, 1000);
  },
};

function bucketOf({ name, family }: Listing): [bucket: string, level: number] {
  const month = (letters: string): string => `2026-0${(letters.indexOf(name.charAt(name.length - 2)) % 12) + 1}`;
  if (family.endsWith('-OPTIONS')) return [month('ABCDEFGHIJKLMNOPQRSTUVWX'), 1001];
  if (family.endsWith('-FUTURES')) return [month('FGHJKMNQUVXZ'), 1000];
  return [name, name.startsWith('M') ? 2500 : 500];
}

/** Contracts by party, family and bucket. */
function reportableIn(book: Book): Map<string, number> {
  const exposures = book.exposures();
  const counts = new Map<string, { contracts: number; level: number }>();
  for (const { held, parties } of book.accounts.values()) {
    for (const [listing, { long, short }] of held) {
      const [bucket, level] = bucketOf(listing);
      for (const party of parties) {
        const key = `${party} ${listing.family} ${bucket}`;
        const delta = Math.abs(exposures.get(`${party} ${listing.family} NET_DELTA `) ?? 0);
        const reportsAll = delta > (SIXTY_PERCENT[listing.family] ?? Infinity) * PARTS;
        counts.set(key, { contracts: (counts.get(key)?.contracts ?? 0) + long + short, level: reportsAll ? 1 : level });
      }
    }
  }
  return new Map(
    [...counts]
      .filter(([, { contracts, level }]) => contracts >= level)
      .map(([key, { contracts }]) => [key, contracts]),
  );
}

async function reportedIn({ sql }: Firm): Promise<Map<string, number>> {
  const { rows } = await sql.query<{ key: string; contracts: number }>(
    `select concat_ws(' ', party, family, bucket) as key, contracts
     from reports, jsonb_to_recordset(lines) line (family text, bucket text, contracts integer)`,
  );
  return new Map(rows.map(({ key, contracts }) => [key, contracts]));
}

/** A day closed by hand is checked once more by the schedule. */
async function settled(service: Service): Promise<void> {
  for (let polls = 0; polls < 3000; polls += 1) {
    const { nodes } = await service.get<{ nodes: { pending: boolean }[] }>('{ dayCloses { nodes { pending } } }');
    if (!nodes.some(({ pending }) => pending)) return;
    await sleep(200);
  }
  throw new Error('The day is still pending');
}
