import { InputError, quoted } from '../../domain/errors';
import { ONE, type Fixed } from '../../domain/fixed';
import type { Month } from '../../domain/margin/parameters';

const ZERO = '0'.charCodeAt(0);

/** One line of the fixed-width layout. Columns count from 1 and include both ends, as in the layout's own tables. */
export class FixedRecord {
  constructor(
    readonly line: number,
    readonly raw: string,
  ) {}

  get type(): string {
    return this.text(1, 2);
  }

  /** Empty for blanks, which a line may lack at its end. */
  text(from: number, to: number): string {
    return this.raw.slice(from - 1, to).trim();
  }

  /** Writers fill a slot that they do not use with blanks or with zeros. */
  isUnused(from: number, to: number): boolean {
    return /^[ 0]*$/.test(this.raw.slice(from - 1, to));
  }

  matching(from: number, to: number, what: string, form: RegExp, expected: string): string {
    const text = this.text(from, to);
    if (!form.test(text)) throw this.refusal(from, to, what, expected);
    return text;
  }

  code(from: number, to: number, what: string): string {
    return this.matching(from, to, what, /^\S/, 'a code');
  }

  currency(from: number): string {
    return this.matching(from, from + 2, 'currency', /^[A-Z]{3}$/, 'three capitals');
  }

  side(column: number): 'A' | 'B' {
    return this.matching(column, column, 'side', /^[AB]$/, 'A or B') === 'A' ? 'A' : 'B';
  }

  whole(from: number, to: number, what: string): number {
    let value = 0;
    for (let index = from - 1; index < to; index += 1) {
      const digit = this.raw.charCodeAt(index) - ZERO;
      if (!(digit >= 0 && digit <= 9)) throw this.refusal(from, to, what, 'digits');
      value = value * 10 + digit;
    }
    return value;
  }

  /** Digits, and then their sign in the last column. */
  signed(from: number, to: number, what: string): number {
    const size = this.whole(from, to - 1, what);
    const sign = this.raw[to - 1];
    if (sign === '-') return 0 - size;
    if (sign !== '+' && sign !== ' ') throw this.refusal(from, to, what, 'digits and then + or -');
    return size;
  }

  /** Digits with an implied decimal point. */
  scaled(from: number, to: number, places: number, what: string): Fixed {
    return (BigInt(this.whole(from, to, what)) * ONE) / 10n ** BigInt(places);
  }

  positive(from: number, to: number, places: number, what: string): Fixed {
    const value = this.scaled(from, to, places, what);
    if (value === 0n) throw this.refusal(from, to, what, 'above 0');
    return value;
  }

  month(from: number, what: string): Month {
    return Number(this.matching(from, from + 5, what, /^[1-9]\d{3}(0[1-9]|1[0-2])$/, 'a month, YYYYMM'));
  }

  refusal(from: number, to: number, what: string, expected: string): InputError {
    const columns = from === to ? `column ${from}` : `columns ${from}-${to}`;
    return new InputError(
      this.raw.length < to
        ? `Record ${this.type} is cut: it ends at column ${this.raw.length}, and its ${what} is in ${columns}. Download the file again.`
        : `Record ${this.type} has ${quoted(this.raw.slice(from - 1, to))} for its ${what} in ${columns}, which must be ${expected}.`,
    );
  }
}
