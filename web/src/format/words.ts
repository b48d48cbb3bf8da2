import type { Enum } from '../api/graphql';

/** `AT_LIMIT`, `atLimit` and `at-limit` all give "At limit". */
export function words(name: string): string {
  const text = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]/g, ' ')
    .toLowerCase();
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** What tells one of a party's limits from another. */
export interface Line {
  readonly family: { readonly code: string } | null;
  readonly kind: Enum<'LimitKind'> | null;
  readonly basis?: Enum<'LimitBasis'> | null;
  readonly bucket?: string | null;
}

export function lineName({ family, kind, basis, bucket }: Line): string {
  const measure = kind === 'NIGHT_NET_MARGIN' ? 'T+1 net margin' : kind && words(kind);
  const parts = [family?.code, family ? measure?.toLowerCase() : measure, bucket, basis === 'INTERNAL' && '(internal)'];
  return parts.filter(Boolean).join(' ');
}

export function lineKey({ family, kind, basis, bucket }: Line): string {
  return [family?.code, kind, basis, bucket].filter(Boolean).join('.');
}
