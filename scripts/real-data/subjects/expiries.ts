import type { CheckReport } from '../../../src/cli/check-report';
import { groupBy } from '../../../src/domain/maps';
import { yearOf } from '../../../src/domain/time';
import { headroomJson } from '../command';
import { readCsv } from '../folder';
import type { Run } from '../run';
import type { Service } from '../service';

interface Listed {
  readonly series: string;
  readonly expiry: string;
  /** A date on which the name means this series. */
  readonly date: string;
}

const FUTURE_MONTHS = 'FGHJKMNQUVXZ';

export async function expiries(run: Run): Promise<void> {
  const lists: Record<string, Listed[]> = {
    'listed expiries': readCsv<'series' | 'expiry'>(run.folder.real('expiries-2026-03-10.csv')).map((row) => ({
      ...row,
      date: '2026-03-10',
    })),
    'last trading days': readCsv<'month' | 'last_trading_day'>(run.folder.real('last-trading-days.csv')).map(
      ({ month, last_trading_day }) => ({
        series: `HSI${FUTURE_MONTHS.charAt(Number(month.slice(5)) - 1)}${month.charAt(3)}`,
        expiry: last_trading_day,
        date: `${month}-01`,
      }),
    ),
  };
  await run.withService('2026-03-10T10:00:00+08:00', async (service) => {
    for (const [name, listed] of Object.entries(lists)) {
      const expected = listed.map(({ series, expiry }) => `${series} ${expiry}`);
      run.same(`${name}, service`, await askService(service, listed), expected);
      run.same(`${name}, check`, await askCheck(run, listed), expected);
    }
  });
}

async function askService(service: Service, listed: readonly Listed[]): Promise<string[]> {
  const found: string[] = [];
  for (const { series, date } of listed) {
    const { name, expiry } = await service.get<{ name: string; expiry: string }>(
      'query($series: String!, $date: Date) { series(name: $series, date: $date) { name expiry } }',
      { series, date },
    );
    found.push(`${name} ${expiry}`);
  }
  return found;
}

/** `check` tells an expiry only once it has passed, so each year's series are checked early in the next. */
async function askCheck(run: Run, listed: readonly Listed[]): Promise<string[]> {
  const found: string[] = [];
  for (const [year, ofYear] of groupBy(listed, ({ expiry }) => yearOf(expiry))) {
    const positions = run.file(
      'positions.csv',
      ['account,series,net', ...ofYear.map(({ series }) => `A,${series},1`)].join('\n'),
    );
    // It refuses a date past the calendar. Listing that year adds no closure, so it moves no expiry.
    const rules = run.file('year.yaml', `calendar: { years: [${year + 1}] }`);
    const { problems } = await headroomJson<CheckReport>(
      'check',
      positions,
      '--date',
      `${year + 1}-01-15`,
      '--rules',
      rules,
    );
    found.push(...problems.map(({ message }) => message.replace(/^(\S+) expired on ([\d-]+).*/, '$1 $2')));
  }
  return found;
}
