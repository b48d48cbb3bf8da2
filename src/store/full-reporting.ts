import type { IsoDate } from '../domain/time';
import { Columns, Where, type Sql } from './sql';
import type { PartyFamily } from './usages';

/** The 60% rule caught a party in a family at some time in a trading day. */
export interface FullReportingDay extends PartyFamily {
  readonly tradingDay: IsoDate;
}

const columns = new Columns<FullReportingDay>({
  trading_day: ['date', (day) => day.tradingDay],
  party: ['text', (day) => day.party],
  family: ['text', (day) => day.family],
});

export function addFullReportingDays(sql: Sql, days: readonly FullReportingDay[]): Promise<void> {
  return columns.insert(sql, 'full_reporting_days', days, 'on conflict do nothing');
}

export function readFullReportingDays(
  sql: Sql,
  from: IsoDate,
  parties: readonly string[] | null,
): Promise<FullReportingDay[]> {
  const where = new Where().and('trading_day >= ?', from).and('party = any(?)', parties);
  return sql.query<FullReportingDay>(
    `select trading_day as "tradingDay", party, family from full_reporting_days ${where.clause}`,
    where.values,
  );
}
