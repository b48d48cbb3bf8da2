import { InputError } from '../../domain/errors';
import type { Fixed } from '../../domain/fixed';
import { entryOf } from '../../domain/maps';
import type { Maturity, RiskArray } from '../../domain/margin/parameters';
import type { Rulebook } from '../../domain/rules/rulebook';
import { ROOT_PATTERN, seriesKey, type SeriesKey } from '../../domain/series';
import type { Commodities } from './commodities';
import type { FixedRecord } from './record';

/** The series of one product, expiry and right. */
interface Chain {
  readonly maturity: Maturity;
  keyOf(record: FixedRecord): SeriesKey;
}

const FIRST_VALUE = 55;
const VALUE_WIDTH = 6;

/** Records 81, 82 and B of one file. */
export class Arrays {
  /** A record 81 that still waits for its 82. */
  opened: FixedRecord | null = null;
  private losses: number[] = [];
  /** By the text of their columns, so that each is worked out once. Null for what no position can name. */
  private readonly chains = new Map<string, Chain | null>();
  private readonly scalings = new Map<string, Fixed>();
  private readonly maturities = new Map<string, Maturity & { deltaScaling: Fixed | null }>();

  constructor(
    private readonly arrays: Map<SeriesKey, RiskArray>,
    private readonly commodities: Commodities,
    private readonly rulebook: Rulebook,
  ) {}

  /** Record 81. */
  open(record: FixedRecord): void {
    this.losses = [];
    this.readValues(record, 9);
    this.opened = record;
  }

  /** Record 82. */
  close(record: FixedRecord): void {
    const { opened, losses } = this;
    this.opened = null;
    this.readValues(record, 7);
    const delta = record.signed(97, 102, 'composite delta');
    const price = record.whole(111, 117, 'settlement price');
    if (opened?.raw.slice(2, 54) !== record.raw.slice(2, 54)) {
      throw new InputError('This record 82 does not follow the record 81 of its series.');
    }
    const chain = entryOf(this.chains, record.raw.slice(2, 46), () => this.chainOf(record));
    if (!chain) return;
    const key = chain.keyOf(record);
    const { size } = this.arrays;
    this.arrays.set(key, { maturity: chain.maturity, losses, delta, price: record.raw[117] === '-' ? -price : price });
    if (this.arrays.size === size) {
      throw new InputError(`${key} has a second risk array. Load one edition of the day's file at a time.`);
    }
  }

  /** Record B, which may come before or after its series. */
  scale(record: FixedRecord): void {
    const scaling = record.positive(86, 91, 4, 'delta scaling factor');
    const key = maturityKey(record, 16, 19, 28);
    this.scalings.set(key, scaling);
    const maturity = this.maturities.get(key);
    if (maturity) maturity.deltaScaling = scaling;
  }

  private readValues(record: FixedRecord, count: number): void {
    for (let at = FIRST_VALUE; at < FIRST_VALUE + count * VALUE_WIDTH; at += VALUE_WIDTH) {
      this.losses.push(record.signed(at, at + VALUE_WIDTH - 1, 'array value'));
    }
  }

  private chainOf(record: FixedRecord): Chain | null {
    const root = record.code(6, 15, 'product');
    const type = record.code(26, 28, 'product type');
    const commodity = this.commodities.ofProduct(record.text(3, 5), root, type);
    if (!ROOT_PATTERN.test(root) || !['FUT', 'OOP', 'OOF'].includes(type)) return null;

    const expiry = type === 'FUT' ? record.month(30, 'futures month') : record.month(39, 'option month');
    const maturity = entryOf(this.maturities, maturityKey(record, 26, 30, 39), (key) => ({
      commodity,
      month: record.isUnused(30, 35) ? expiry : record.month(30, 'futures month'),
      deltaScaling: this.scalings.get(key) ?? null,
    }));
    const [year, month] = [Math.trunc(expiry / 100), expiry % 100];
    if (type === 'FUT') return { maturity, keyOf: () => seriesKey({ kind: 'FUTURES', root, year, month }) };

    const right = record.matching(29, 29, 'right', /^[CP]$/, 'C or P') === 'C' ? 'CALL' : 'PUT';
    const weekDay = record.isUnused(45, 46) ? null : record.whole(45, 46, 'option day');
    const inCents = !this.rulebook.hasWholeStrikes(root);
    const keyOf = (series: FixedRecord): SeriesKey => {
      const digits = series.whole(48, 54, 'strike');
      const strike = inCents ? fromCents(digits) : String(digits);
      return seriesKey({ kind: 'OPTIONS', root, year, month, right, strike, weekDay });
    };
    return { maturity, keyOf };
  }
}

/** Records B and 81 name a maturity by the same fields, in other columns. */
function maturityKey(record: FixedRecord, type: number, futures: number, option: number): string {
  const field = (from: number, to: number): string => (record.isUnused(from, to) ? '' : record.text(from, to));
  const dates = [futures, option].flatMap((at) => [field(at, at + 5), field(at + 6, at + 7)]);
  return [record.text(3, 15), record.text(type, type + 2), ...dates].join();
}

function fromCents(cents: number): string {
  const digits = String(cents).padStart(3, '0');
  return `${digits.slice(0, -2)}.${digits.slice(-2)}`.replace(/\.?0{0,2}$/, '');
}
