import assert from 'node:assert/strict';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Rulebook } from '../../src/domain/rules/rulebook';
import { Problems } from '../../src/files/problems';
import { readRiskParameters } from '../../src/files/risk-parameters/reader';
import { writeRiskParameters } from '../../src/files/risk-parameters/writer';
import { readRules } from '../../src/files/rule-files';
import { expectedMargins, largeRiskFile, marketRiskFile } from '../book/margin';
import { LAST_CLOSE } from '../book/market';
import type { Firm } from '../harness/firm';
import { costOf } from '../harness/jobs';
import type { Scenario } from '../harness/scenario';
import { inTurns, secondsOf, type Round } from '../harness/timing';

const SERIES = 50_000;
const CHUNK_BYTES = 1 << 16;
const POLL_MS = 250;
const CATCH_UP_MS = 600_000;

const rulebook = new Rulebook(readRules());

async function countLines(bytes: Buffer): Promise<number> {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
  let lines = 0;
  for await (const line of createInterface({ input: Readable.from(chunks), crlfDelay: Infinity })) if (line) lines += 1;
  return lines;
}

export const riskFile: Scenario = {
  name: 'risk-file',
  async run() {
    const bytes = Buffer.from(writeRiskParameters(largeRiskFile(SERIES), rulebook));
    const parse = async (): Promise<void> => {
      const context = { rulebook, date: LAST_CLOSE, problems: new Problems() };
      assert.equal((await readRiskParameters({ name: 'made-up.lis', bytes }, context))?.arrays.size, SERIES);
    };
    const read = async (): Promise<void> => assert((await countLines(bytes)) > 2 * SERIES);
    const [value, reading] = await inTurns(
      5,
      () => secondsOf(parse),
      () => secondsOf(read),
    );
    const baseline = { name: 'reading its lines', value: reading };
    return [{ work: 'Parsing a risk file of 50,000 series', unit: 's', value, baseline, target: { atMost: 10 } }];
  },
};

async function caughtUp({ service }: Firm): Promise<object> {
  for (const deadline = Date.now() + CATCH_UP_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const { upToDate, outlook } = await service.get<{ upToDate: boolean; outlook: object }>(
      '{ participant { upToDate outlook { grossMargin netMargin } } }',
    );
    if (upToDate) return outlook;
  }
  throw new Error('The margin worker has not caught up');
}

async function verifyMargins(firm: Firm): Promise<void> {
  assert.deepEqual(await caughtUp(firm), expectedMargins(firm.book));
}

async function startMonitoring(firm: Firm): Promise<Firm> {
  await firm.service.import('risk-parameters', Buffer.from(writeRiskParameters(marketRiskFile(), rulebook)));
  await firm.service.get('mutation { capitalSet(input: { liquidCapital: "1000000000000" }) { errors { message } } }');
  await verifyMargins(firm);
  return firm;
}

/** The run time of the worker's job that took up one fill. */
const followingIn =
  (firm: Firm): Round =>
  async () => {
    await firm.trade(1, { perCall: 1, connections: 1 });
    await caughtUp(firm);
    const { rows } = await firm.sql.query<{ ms: string; result: { accounts: number } }>(
      `select extract(epoch from finished_at - started_at) * 1000 as ms, result from jobs
       where id = (select job_id from capital_monitor)`,
    );
    assert.equal(rows[0]?.result.accounts, 1);
    return Number(rows[0].ms);
  };

export const margin: Scenario = {
  name: 'margin',
  async run(bench) {
    await bench.reevaluation();
    const large = await startMonitoring(await bench.firm());
    const cost = await costOf(() => large.service.runJob('MARGIN'));

    const small = await startMonitoring(await bench.newFirm(Math.ceil(bench.positions / 10)));
    const [following, inSmall] = await inTurns(9, followingIn(large), followingIn(small));
    await verifyMargins(large);
    await verifyMargins(small);
    return [
      ...(await bench.jobFigures('Margin of the book', cost, 5, 1000)),
      {
        work: 'Following one fill into margin',
        unit: 'ms',
        value: following,
        baseline: { name: 'a tenth of the book', value: inSmall },
        target: { atMost: 1.5 },
      },
    ];
  },
};
