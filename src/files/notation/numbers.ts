import { decimal, MAX_DECIMAL_LENGTH, parseDecimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import type { DecimalMark } from '../read-options';

/** A written number, with what it comes to under each decimal mark that it can be read with. */
export interface Numeral {
  readonly point: string | null;
  readonly comma: string | null;
  readonly isPercent: boolean;
}

const DASHES = /[\u2010-\u2015\u2212]/g;
const NONE = /^[-\u2010-\u2015\u2212]{1,3}$/;
const CURRENCY = /^([-+(]?)(?:HK\$|HKD|\$) ?/i;
const SIGNED = /^(?:([-+]) ?)?([\d.,' ]*\d[.,]?)(?:e([-+]?\d{1,2}))? ?(%)?(-)?$/i;
const FORMS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** A dash is how reports show that there is none. */
export function isNone(text: string): boolean {
  return text === '' || NONE.test(text);
}

export function numeralOf(written: string): Numeral | null {
  if (written.length > 2 * MAX_DECIMAL_LENGTH) return null;
  const text = written.normalize('NFKC').replace(DASHES, '-').replaceAll('’', "'").replace(CURRENCY, '$1');
  const [, bracketed, percentAfter = ''] = /^\( ?(.*?) ?\)(%?)$/.exec(text) ?? [];
  const parts = SIGNED.exec(bracketed === undefined ? text : bracketed + percentAfter);
  if (!parts) return null;
  const [, leading, digits = '', exponent, percent, trailing] = parts;
  const signs = [bracketed === undefined ? undefined : '-', leading, trailing].filter((sign) => sign !== undefined);
  if (signs.length > 1) return null;

  const under = (mark: DecimalMark): string | null => {
    const [matched, whole = '', , fraction = ''] = FORMS[mark].exec(digits) ?? [];
    // 1.23457E+11 is what a spreadsheet leaves of a long number, and its last digits are lost.
    if (matched === undefined || Number(exponent ?? 0) > fraction.length) return null;
    const plain = `${signs[0] ?? ''}${whole.replace(/\D/g, '') || '0'}.${fraction || '0'}e${exponent ?? 0}`;
    return decimal(plain)
      .div(percent ? 100 : 1)
      .toFixed();
  };
  const numeral = { point: under('point'), comma: under('comma'), isPercent: percent !== undefined };
  return numeral.point === null && numeral.comma === null ? null : numeral;
}

/** The decimal mark that a number shows its file to use, if it can be read with only one. */
export function markShownBy(text: string): DecimalMark | null {
  const numeral = /\d[.,]\d/.test(text) ? numeralOf(text) : null;
  if (!numeral || (numeral.point !== null && numeral.comma !== null)) return null;
  return numeral.point === null ? 'comma' : 'point';
}

export function notANumber(text: string, what: string): InputError {
  const isRounded = /^-?\d([.,]\d+)?e\+?\d+$/i.test(text);
  const mend = isRounded
    ? 'A spreadsheet has rounded it: save it with all its digits.'
    : 'Write it like 1234 or -1,234.';
  return new InputError(`${quoted(text)} is not ${what}. ${mend}`);
}

/** A number that a workbook or a JSON file holds as one. */
export function storedDecimal(number: string): Decimal {
  const isScientific = number.length <= MAX_DECIMAL_LENGTH && /^-?[\d.]+e[-+]?\d{1,2}$/i.test(number);
  return parseDecimal(isScientific ? decimal(number).toFixed() : number);
}
