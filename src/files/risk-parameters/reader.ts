import { InputError } from '../../domain/errors';
import type { Fixed } from '../../domain/fixed';
import {
  HKD,
  type Commodity,
  type CreditSpread,
  type RiskArray,
  type RiskParameters,
} from '../../domain/margin/parameters';
import type { SeriesKey } from '../../domain/series';
import { FileError, type Source } from '../source';
import type { ReadContext } from '../table';
import { Arrays } from './arrays';
import { byPriority, Commodities, type Ranked } from './commodities';
import { readHeader, type Header } from './header';
import { membersOf, type Member } from './members';
import { FixedRecord } from './record';

/** What the files of one source add up to. */
interface Contents {
  readonly headers: Header[];
  readonly commodities: Commodity[];
  readonly arrays: Map<SeriesKey, RiskArray>;
  readonly credits: Ranked<CreditSpread>[];
  readonly rates: Map<string, Fixed>;
}

/** Records of other types are skipped, so one that is shifted or damaged at its start must not pass for such. */
const STARTS_WITH_TYPE = /^[\dA-Z]/;
// eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z.
const BLANK = /^[\s\x1a]*$/;

/**
 * Reads HKEX's risk parameter file, plain or in an archive, in SPAN's U2 layout. Null if it is refused, and then the problems
 * give the first fault: whatever follows a damaged record cannot be trusted.
 */
export async function readRiskParameters(source: Source, context: ReadContext): Promise<RiskParameters | null> {
  const contents: Contents = { headers: [], commodities: [], arrays: new Map(), credits: [], rates: new Map() };
  let reading = source.name;
  try {
    const members = await membersOf(source);
    const clientFiles: string[] = [];
    for (const member of members) {
      reading = member.name;
      if ((await readMember(member, contents, context)) === 'CLIENT_LEVEL') clientFiles.push(member.name);
    }
    const [first] = contents.headers;
    if (!first) throw new FileError('This is a client-level file. Load the one at clearing house level (A).', 1);
    for (const name of clientFiles) context.problems.notice(name, 1, 'This client-level file was left out.');
    return assemble(first, contents);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.problems.error(reading, error instanceof FileError ? error.line : null, error.message);
    return null;
  }
}

function assemble({ date }: Header, { headers, credits, ...contents }: Contents): RiskParameters {
  const times = headers.flatMap(({ createdAt }) => (createdAt ? [createdAt.getTime()] : []));
  return {
    ...contents,
    date,
    settled: headers.every(({ settled }) => settled),
    createdAt: times.length === 0 ? null : new Date(Math.max(...times)),
    credits: credits.sort(byPriority),
  };
}

async function readMember(member: Member, contents: Contents, context: ReadContext): Promise<'READ' | 'CLIENT_LEVEL'> {
  const commodities = new Commodities();
  const arrays = new Arrays(contents.arrays, commodities, context.rulebook);
  const arraysBefore = contents.arrays.size;
  const requireClosed = (): void => {
    if (arrays.opened) throw new FileError('This record 81 has no record 82. The file may be cut.', arrays.opened.line);
  };
  const readers = new Map<string, (record: FixedRecord) => void>([
    ['0', refuseSecondHeader],
    ['T', (record) => readRate(record, contents.rates)],
    ['2', (record) => commodities.define(record)],
    ['3', (record) => commodities.addTiers(record)],
    ['C', (record) => commodities.addSpread(record)],
    ['4', (record) => commodities.addCharges(record)],
    ['6', (record) => commodities.addCredit(record)],
    ['B', (record) => arrays.scale(record)],
    ['8', refuseCutType],
    ['81', (record) => arrays.open(record)],
    ['82', (record) => arrays.close(record)],
  ]);

  let header: Header | undefined;
  let line = 0;
  for await (const lines of member.lines()) {
    try {
      for (const text of lines) {
        line += 1;
        const record = new FixedRecord(line, text);
        const { type } = record;
        if (!STARTS_WITH_TYPE.test(text)) {
          if (BLANK.test(text)) continue;
          if (header) throw new InputError('The line does not start with a record type. Download the file again.');
        }
        if (!header) {
          header = readHeader(record);
          if (header.clientLevel) return 'CLIENT_LEVEL';
          contents.headers.push(checkDate(header, contents, context));
          continue;
        }
        if (type !== '82') requireClosed();
        readers.get(type)?.(record);
      }
    } catch (error) {
      throw placed(error, line);
    }
  }
  if (!header) throw new InputError('The file is empty.');
  requireClosed();
  if (contents.arrays.size === arraysBefore) throw new InputError('The file has no risk arrays. It may be cut.');
  contents.commodities.push(...commodities.all);
  contents.credits.push(...commodities.credits(atLine));
  return 'READ';
}

function placed(error: unknown, line: number): unknown {
  return error instanceof InputError && !(error instanceof FileError) ? new FileError(error.message, line) : error;
}

function atLine(line: number, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw placed(error, line);
  }
}

function checkDate(header: Header, { headers: [first] }: Contents, { date }: ReadContext): Header {
  if (header.date > date) throw new InputError(`The file is dated ${header.date}, in the future: today is ${date}.`);
  if (first && first.date !== header.date) {
    throw new InputError(`The zip holds files of ${first.date} and of ${header.date}. Load one day at a time.`);
  }
  return header;
}

/** Record T. Only rates into HKD are of use. */
function readRate(record: FixedRecord, rates: Map<string, Fixed>): void {
  const [from, to] = [record.currency(3), record.currency(7)];
  if (to === HKD) rates.set(from, record.positive(11, 20, 6, 'rate'));
}

function refuseSecondHeader(): never {
  throw new InputError('The file has a second record 0. Put several files in a zip, and do not join them.');
}

function refuseCutType(record: FixedRecord): never {
  throw record.refusal(1, 2, 'type', '81 or 82');
}
