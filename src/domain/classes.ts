import type { Decimal } from './decimal';
import { InputError, quoted } from './errors';
import { ROOT_PATTERN, type ContractKind } from './series';
import type { IsoDate } from './time';

/** The terms of a stock option or stock futures class from one date on, as HKEX publishes them. */
export interface StockClass {
  /** The HKATS root. */
  readonly code: string;
  readonly kind: ContractKind;
  /** Five digits. */
  readonly stockCode: string;
  readonly contractSize: Decimal;
  /** Null for a temporary root, which shares the limit of the class that it came from. */
  readonly positionLimit: number | null;
  readonly effectiveFrom: IsoDate;
  readonly name: string | null;
  /** For a temporary root, the root that a corporate action moved its positions from. */
  readonly adjustedFrom: string | null;
}

export function classFamily({ code, kind }: Pick<StockClass, 'code' | 'kind'>): string {
  return `${code}-${kind}`;
}

/** `700`, `00700`, `0700.HK` and `HK.00700` are one stock. */
export function parseStockCode(text: string): string {
  const digits = /^(?:HK\.)?(\d{1,5})(?:\.HK)?$/i.exec(text)?.[1];
  if (digits === undefined) throw new InputError(`${quoted(text)} is not a stock code. Write it like 700 or 00700.`);
  return digits.padStart(5, '0');
}

/** Checks what can be told of a class without the others. */
export function checkClass(terms: StockClass): StockClass {
  const { code, contractSize, positionLimit, adjustedFrom } = terms;
  const refuse = (field: keyof StockClass, message: string): InputError => new InputError(message, 'INVALID', [field]);
  if (!ROOT_PATTERN.test(code))
    throw refuse('code', `${quoted(code)} is not a root: three capitals or digits, like TCH.`);
  if (contractSize.lte(0)) throw refuse('contractSize', `The contract size of ${code} must be above 0.`);
  if (adjustedFrom !== null && positionLimit !== null) {
    throw refuse('positionLimit', `${code} is a temporary root, so it shares the limit of ${adjustedFrom}. Give none.`);
  }
  if (adjustedFrom === null && (positionLimit === null || positionLimit < 1)) {
    throw refuse(
      'positionLimit',
      `${code} needs its published position limit, or the class that it was adjusted from.`,
    );
  }
  return terms;
}

/** Of two entries with one key, the later replaces the earlier. */
export function classKey(terms: StockClass): string {
  return `${classFamily(terms)} ${terms.effectiveFrom}`;
}
