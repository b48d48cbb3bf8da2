import { readFileSync } from 'node:fs';
import { inCents, type Margin } from '../../../src/domain/margin/components';
import { MarginModel } from '../../../src/domain/margin/model';
import { grossMargin, netMargin } from '../../../src/domain/margin/pools';
import { Rulebook } from '../../../src/domain/rules/rulebook';
import { seriesKey } from '../../../src/domain/series';
import { describeProblem, Problems } from '../../../src/files/problems';
import { readRiskParameters } from '../../../src/files/risk-parameters/reader';
import { readRules } from '../../../src/files/rule-files';
import type { Run, Subject } from '../run';

const DATE = '2019-03-04';
const FILE = 'risk-parameters-2019-03-04-rebuilt.lis';

/** Net quantities, then net and gross margin. Two independent calculations agree on these; they are not HKCC's. */
const HOLDINGS: readonly (readonly [Record<string, number>, number, number])[] = [
  [{ HSIH9: 1 }, 86_000, 86_000],
  [{ HSIH9: 1, HSIJ9: -1 }, 19_800, 172_000],
  [{ HSI29000C9: -1 }, 69_390, 69_390],
  [{ HSI29000C9: 1 }, 20_930, 20_930],
  [{ HSI22000O9: -1 }, 8_600, 8_600],
  [{ HSI29000C9: -1, HSI29000O9: -1 }, 64_730, 140_400],
  [{ HSI29000C9: 1, HSI29000D9: -1 }, 15_046, 90_530],
  [{ HSIH9: 1, HSI30000C9: -2 }, 77_880, 204_140],
];

async function margins(run: Run): Promise<void> {
  const rulebook = new Rulebook(readRules());
  const problems = new Problems();
  const source = { name: FILE, bytes: readFileSync(run.folder.real(FILE)) };
  const parameters = await readRiskParameters(source, { rulebook, date: DATE, problems });
  if (!parameters) throw new Error(problems.listed.map(describeProblem).join('\n'));

  const model = new MarginModel(parameters, rulebook, DATE);
  const shown = ({ total }: Margin): string => (total === null ? 'unknown' : inCents(total).toFixed());
  const found = HOLDINGS.map(([nets]) => {
    const positions = Object.entries(nets).map(([name, net]) => ({
      series: seriesKey(rulebook.parseSeries(name, DATE)),
      long: Math.max(net, 0),
      short: Math.max(-net, 0),
    }));
    return `${JSON.stringify(nets)} ${shown(netMargin(positions, model))} ${shown(grossMargin(positions, model))}`;
  });
  const expected = HOLDINGS.map(([nets, net, gross]) => `${JSON.stringify(nets)} ${net} ${gross}`);
  run.same('net and gross margin', found, expected);
}

export const marginSubjects: readonly Subject[] = [margins];
