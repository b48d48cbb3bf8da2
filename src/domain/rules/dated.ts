import { z } from 'zod';
import { decimal, MAX_DECIMAL_LENGTH } from '../decimal';
import { compareText } from '../text';
import { isDate, type IsoDate } from '../time';

export const CONFIDENCES = ['primary', 'secondary', 'assumed'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

/** Where a rule comes from, and how far it can be trusted. */
export interface Provenance {
  readonly confidence: Confidence;
  readonly source: string;
}

export interface RuleValue<T> extends Provenance {
  readonly from: IsoDate;
  readonly value: T;
}

/** A rule's values, oldest first. A null value ends the rule. */
export type Dated<T> = readonly RuleValue<T | null>[];

export function inForce<T>(history: Dated<T> | undefined, date: IsoDate): RuleValue<T> | null {
  const entry = history?.findLast(({ from }) => from <= date);
  return entry && entry.value !== null ? (entry as RuleValue<T>) : null;
}

/** For a rule that the built-in data gives from the first date on, and that no rule file can end. */
export function alwaysInForce<T>(history: Dated<T>, date: IsoDate): RuleValue<T> {
  const entry = inForce(history, date) ?? inForce(history, history[0]?.from ?? date);
  if (!entry) throw new RangeError('A standing rule has no value');
  return entry;
}

// Rule files are read with every scalar as text, so that no figure passes through a float.
export const dateField = z.string().refine(isDate, 'must be a date, YYYY-MM-DD');
export const timeField = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time, HH:MM');
export const flagField = z.enum(['true', 'false']).transform((text) => text === 'true');
export const countField = z
  .string()
  .regex(/^[1-9]\d{0,8}$/, 'must be a whole number above 0')
  .transform(Number);
export const decimalField = z
  .string()
  .max(MAX_DECIMAL_LENGTH)
  .regex(/^-?\d+(\.\d+)?$/, 'must be a decimal number')
  .transform(decimal);
export const provenanceFields = { confidence: z.enum(CONFIDENCES), source: z.string().min(1) };

/** A rule that always has a value. */
export function standing<T>(value: z.ZodType<T>): z.ZodType<readonly RuleValue<T>[]> {
  return z
    .array(z.strictObject({ from: dateField, value, ...provenanceFields }))
    .min(1)
    .refine((entries) => new Set(entries.map(({ from }) => from)).size === entries.length, 'has a date twice')
    .transform((entries) => entries.toSorted((a, b) => compareText(a.from, b.from)));
}

/** A rule that `value: none` can end. */
export function dated<T>(value: z.ZodType<T>): z.ZodType<Dated<T>> {
  return standing(z.preprocess((raw) => (raw === 'none' ? null : raw), value.nullable()));
}
