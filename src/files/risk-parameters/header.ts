import { InputError } from '../../domain/errors';
import type { RiskParameters } from '../../domain/margin/parameters';
import { instantAt, isDate, type IsoDate } from '../../domain/time';
import type { FixedRecord } from './record';

export interface Header extends Pick<RiskParameters, 'date' | 'settled' | 'createdAt'> {
  /** Such a file holds the higher rates that brokers charge their clients. */
  readonly clientLevel: boolean;
}

/** Record 0. */
export function readHeader(record: FixedRecord): Header {
  if (record.type !== '0') {
    throw new InputError('This is not a risk parameter file, which starts with a record 0. Load the .lis or its zip.');
  }
  const date = dateAt(record, 9);
  if (date === null) throw record.refusal(9, 16, 'business date', 'a date, YYYYMMDD');
  record.matching(36, 37, 'layout', /^U2$/, 'U2');
  const level = record.matching(51, 51, 'level', /^[AC]$/, 'A (clearing house) or C (client)');
  const [createdOn, time] = [dateAt(record, 24), `${record.text(32, 33)}:${record.text(34, 35)}`];
  return {
    date,
    settled: record.text(17, 17) !== 'I',
    createdAt: createdOn !== null && /^([01]\d|2[0-3]):[0-5]\d$/.test(time) ? instantAt(createdOn, time) : null,
    clientLevel: level === 'C',
  };
}

function dateAt(record: FixedRecord, from: number): IsoDate | null {
  const date = record.text(from, from + 7).replace(/^(\d{4})(\d\d)/, '$1-$2-');
  return isDate(date) ? date : null;
}
