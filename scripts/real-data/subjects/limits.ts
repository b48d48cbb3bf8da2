import type { CheckReport } from '../../../src/cli/check-report';
import { decimal } from '../../../src/domain/decimal';
import { headroomJson } from '../command';
import { readCsv } from '../folder';
import type { Run } from '../run';
import type { Service } from '../service';

type Limit = Record<'party' | 'family' | 'kind' | 'bucket' | 'exposure' | 'limit' | 'status', string | null>;
type Reportable = Record<'party' | 'family' | 'bucket' | 'contracts', string | number>;

interface Answers {
  readonly limits: readonly Limit[];
  readonly reportable: readonly (Reportable & { reason: string })[];
}

/** Paths by kind of file, in the order that the service needs them. */
type Files = Record<string, string> & { positions: string };

const figure = (text: string | null): string => (text ? decimal(text).toFixed() : '');
const spellLimit = ({ party, family, kind, bucket, exposure, limit, status }: Limit): string =>
  [party, family, kind, bucket, figure(exposure), figure(limit), status].join();
const spellReportable = ({ party, family, bucket, contracts }: Reportable): string =>
  [party, family, bucket, contracts].join();
const byLevel = ({ reportable }: Answers): Reportable[] => reportable.filter(({ reason }) => reason === 'LEVEL');

export async function sampleBook(run: Run): Promise<void> {
  const { folder } = run;
  const limits = readCsv<keyof Limit>(folder.sample('expected-limits.csv')).map(spellLimit);
  const reportable = readCsv<keyof Reportable>(folder.sample('expected-reportable-by-level.csv')).map(spellReportable);
  const files = {
    parties: folder.sample('parties.csv'),
    accounts: folder.sample('accounts.csv'),
    classes: folder.sample('classes.csv'),
    deltas: folder.real('deltas-2019-03-04.csv'),
    positions: folder.sample('positions.csv'),
  };
  await bothWays(run, 'sample book', '2019-03-04', files, (name, answers) => {
    run.same(`${name}: limits`, answers.limits.map(spellLimit), limits);
    run.same(`${name}: reportable by level`, byLevel(answers).map(spellReportable), reportable);
  });
}

export async function openInterest(run: Run): Promise<void> {
  const files = { positions: run.folder.real('open-interest-2026-03-10.csv') };
  await bothWays(run, 'open interest', '2026-03-10', files, (name, answers) => {
    run.same(`${name}: series at their reporting level`, [String(byLevel(answers).length)], ['649']);
    run.same(
      `${name}: with no deltas, each family's limit is UNKNOWN`,
      [...new Set(answers.limits.map(({ family, status }) => `${family} ${status}`))],
      ['HSI', 'HSCEI', 'HSTECH', 'USDCNH'].map((family) => `${family} UNKNOWN`),
    );
  });
}

/** Puts a book that is not clear through `check` and then the service. Either refuses a name that it cannot read. */
async function bothWays(
  run: Run,
  name: string,
  date: string,
  files: Files,
  judge: (name: string, answers: Answers) => void,
): Promise<void> {
  const { positions, ...others } = files;
  const options = Object.entries(others).flatMap(([kind, path]) => [`--${kind}`, path]);
  const report = await headroomJson<CheckReport>('check', positions, '--date', date, ...options);
  run.same(
    `${name}, check: every row counts`,
    [`exit ${report.exitCode}, ${report.problems.length} problems`],
    ['exit 1, 0 problems'],
  );
  judge(`${name}, check`, report);

  await run.withService(`${date}T10:00:00+08:00`, async (service) => {
    for (const [kind, path] of Object.entries(files)) await service.load(kind, path);
    judge(`${name}, service`, {
      limits: await listByParty(service, 'limitUsages', 'kind bucket exposure limit status'),
      reportable: await listByParty(service, 'reportablePositions', 'bucket contracts reason'),
    });
  });
}

async function listByParty<Row>(service: Service, field: string, selection: string): Promise<Row[]> {
  const nodes = await service.list<Record<'party' | 'family', { code: string }>>(
    field,
    `party { code } family { code } ${selection}`,
  );
  return nodes.map((node) => ({ ...node, party: node.party.code, family: node.family.code }) as Row);
}
