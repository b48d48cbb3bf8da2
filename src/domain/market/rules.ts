import { z } from 'zod';
import {
  countField,
  dated,
  dateField,
  decimalField,
  flagField,
  provenanceFields,
  standing,
  timeField,
} from '../rules/dated';
import { ROOT_PATTERN } from '../series';

export const SPREAD_TABLES = ['A', 'B', 'D', 'E'] as const;
export type SpreadTable = (typeof SPREAD_TABLES)[number];

export const QUOTE_TERMS = ['EXPIRING', 'NEAR', 'QUARTER', 'FAR'] as const;
export type QuoteTerm = (typeof QUOTE_TERMS)[number];

const reading = z.strictObject(provenanceFields);
const root = z.string().regex(ROOT_PATTERN, 'must be a root: three capitals or digits');
const positive = decimalField.refine((value) => value.gt(0), 'must be above 0');
const share = decimalField.refine((value) => value.gt(0) && value.lt(1), 'must be above 0 and below 1');
const period = z.tuple([timeField, timeField]).refine(([start, end]) => start <= end, 'must not end before it starts');

const opening = z
  .strictObject({ start: timeField, preOpeningEnd: period, allocationEnd: period, open: timeField })
  .refine(
    ({ start, preOpeningEnd, allocationEnd, open }) =>
      start < preOpeningEnd[0] && preOpeningEnd[1] <= allocationEnd[0] && allocationEnd[1] <= open,
    'must have its times in order',
  );

const volatility = z.strictObject({
  roots: standing(z.array(root)),
  terms: dated(
    z.strictObject({
      /** How many months are covered, from the spot month on. */
      months: countField.refine((months) => months <= 12, 'must be at most 12'),
      share,
      lookBackMinutes: countField,
      coolingOffMinutes: countField,
      /** Whether a session can have more than one trigger. */
      repeats: flagField,
    }),
  ),
  hours: standing(z.strictObject({ fullDay: z.array(period), halfDay: z.array(period) })),
  reading,
});

const spreadTable = z.strictObject({ lowest: positive, bands: z.array(z.tuple([positive, positive])).min(1) }).refine(
  ({ lowest, bands }) =>
    bands.every(([upTo, tick], index) => {
      const from = bands[index - 1]?.[0] ?? lowest;
      return upTo.gt(from) && from.mod(tick).isZero() && upTo.mod(tick).isZero();
    }),
  {
    error: 'must have rising bands, each of which starts and ends on its tick',
    when: ({ issues }) => issues.length === 0,
  },
);

const quotation = z.strictObject({
  spreads: standing(countField),
  share: dated(share),
  exchangeTradedProductShare: dated(share),
  enhancedLimitSpreads: standing(countField),
  nominalMultiple: standing(countField),
  structuredProductNominalMultiple: standing(countField),
  reading,
});

const fee = z.strictObject({ share, least: positive.optional(), most: positive.optional() });
const fees = z.strictObject({
  standard: fee,
  crossed: fee,
  marketMaking: fee.optional(),
  crossedMarketMaking: fee.optional(),
});

const quoteWidths = z
  .array(z.tuple([positive, positive]))
  .length(3, 'must have one entry for each of the three levels');

export const marketRules = z.strictObject({
  ticks: z.strictObject({
    sessions: z.record(z.string(), dated(positive)),
    products: z.record(
      z.string().regex(/^[A-Z0-9]{3}-(OPTIONS|FUTURES)$/, 'must be a root and a kind, like TCH-OPTIONS'),
      dated(positive),
    ),
  }),
  nightClosures: z.strictObject({ ...provenanceFields, days: z.record(dateField, flagField) }),
  auctions: z.record(z.string(), z.strictObject({ roots: z.array(root), openings: dated(z.array(opening).min(1)) })),
  openingPrice: reading,
  volatility,
  nightLimits: z.record(z.string(), dated(share)),
  spreadTables: z.record(z.enum(SPREAD_TABLES), dated(spreadTable)),
  quotation,
  settlementFee: z.strictObject({ rates: standing(fees), rounding: reading }),
  optionQuotes: z.strictObject({
    terms: z.record(z.enum(QUOTE_TERMS), standing(quoteWidths)),
    months: standing(z.strictObject({ expiringDays: countField, nearMonths: countField, quarterMonths: countField })),
    /** By root. While one is in force, it replaces the figures of its term. */
    overrides: z.record(root, z.partialRecord(z.enum(QUOTE_TERMS), dated(quoteWidths))),
  }),
});
