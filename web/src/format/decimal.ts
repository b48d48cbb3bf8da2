import Decimal from 'decimal.js';

const Exact = Decimal.clone({ precision: 80 });

export const NO_FIGURE = '–';

/** Every digit that the service sent, in groups of three, with a true minus sign. */
export function figure(value: string | number | null | undefined): string {
  if (value == null) return NO_FIGURE;
  const [whole = '', fraction] = String(value).split('.');
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, ',').replace('-', '−');
  return fraction === undefined ? grouped : `${grouped}.${fraction}`;
}

export function money(value: string | null | undefined): string {
  return figure(value == null ? null : new Exact(value).toFixed(2, Decimal.ROUND_UP));
}

/** Rounded away from 100%, so that only what is exactly at its limit reads 100.0%. */
export function percent(share: string): string {
  const value = new Exact(share).times(100);
  return `${figure(value.toFixed(1, value.gt(100) ? Decimal.ROUND_UP : Decimal.ROUND_DOWN))}%`;
}

/** The share of a limit in use. Null if either is not known, or if the limit is nothing. */
export function shareOf(exposure: string | null, limit: string | null): string | null {
  if (exposure === null || limit === null || new Exact(limit).isZero()) return null;
  return new Exact(exposure).abs().div(limit).toFixed();
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}
