import type { Decimal } from './decimal';
import { formatFixed, type Fixed } from './fixed';
import type { Line } from './limits/lines';

/** A number as a message shows it: exact, with its thousands grouped. */
export function grouped(value: Fixed | Decimal | number): string {
  const text = typeof value === 'bigint' ? formatFixed(value) : value.toFixed();
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** Such as "HSI net delta" or "TCH-FUTURES single month contracts (2026-12)". */
export function lineInWords({ family, kind, bucket }: Line): string {
  return `${family} ${kind.toLowerCase().replaceAll('_', ' ')}${bucket && ` (${bucket.toLowerCase()})`}`;
}
