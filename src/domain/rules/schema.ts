import { z } from 'zod';
import { DAY_KINDS } from '../calendar';
import { EXPIRY_RULES } from '../expiry';
import { MAX_WEIGHT_PLACES } from '../fixed';
import { CONTRACT_KINDS, ROOT_PATTERN } from '../series';
import { countField, dated, dateField, decimalField, flagField, provenanceFields, standing, timeField } from './dated';
import { approvalRules } from '../approvals/rules';
import { reportingRules } from '../reporting/rules';
import { tieringRules } from '../tiering/rules';
import { adjustmentRules } from '../adjustments/rules';
import { marginRules } from '../margin/rules';
import { capitalRules } from '../capital/rules';
import { marketRules } from '../market/rules';

const rootCode = z.string().regex(ROOT_PATTERN, 'must be a root: three capitals or digits');
const shareField = decimalField.refine(
  (share) => share.gt(0) && share.lte(1) && share.decimalPlaces() <= MAX_WEIGHT_PLACES,
  'must be above 0 and at most 1',
);
const weightField = decimalField.refine(
  (weight) => !weight.isZero() && weight.decimalPlaces() <= MAX_WEIGHT_PLACES,
  `must not be 0, and may have ${MAX_WEIGHT_PLACES} decimals`,
);
const yearField = z.string().regex(/^[1-9]\d{3}$/, 'must be a year, YYYY').transform(Number);
const period = z.tuple([timeField, timeField]);
const dayPeriod = period.refine(([start, end]) => start < end, 'must end after it starts');

const MAX_SPOT_DAYS = 60;

const calendar = z.strictObject({
  firstDate: dateField,
  ...provenanceFields,
  /** Listing a year says that its closures are complete. A closure alone never does. */
  years: z.array(yearField),
  days: z.record(dateField, z.enum(DAY_KINDS)),
  dayClose: standing(z.strictObject({ fullDay: timeField, halfDay: timeField })),
});

const session = z.strictObject({
  hours: standing(z.strictObject({ day: z.array(dayPeriod).min(1), halfDayClose: timeField, expiryClose: timeField })),
  night: dated(period).optional(),
  tradesOnHolidays: dated(flagField).optional(),
});

const expiry = z.strictObject({ rule: z.enum(EXPIRY_RULES), ...provenanceFields });

const root = z.strictObject({
  name: z.string(),
  contracts: z.array(z.enum(CONTRACT_KINDS)).min(1),
  /** Where it differs from the family's. */
  expiry: expiry.optional(),
  weight: standing(weightField),
  reportingLevel: standing(countField),
  /** The standard root whose option deltas this one borrows. */
  miniOf: rootCode.optional(),
  /** The exchange re-announces the weight, so a loaded delta replaces it. */
  announcedWeight: flagField.optional(),
  /** An option on futures: the root of the future that it becomes, at this size of delta or more. */
  exercise: z.strictObject({ into: rootCode, fromDelta: shareField, ...provenanceFields }).optional(),
});

const family = z.strictObject({
  name: z.string(),
  session: z.string(),
  wholeStrikes: flagField.optional(),
  expiry,
  roots: z.record(rootCode, root),
  netDeltaLimit: dated(countField),
  miniDeltaLimit: dated(countField).optional(),
  spotMonth: z.strictObject({
 roots: z.array(rootCode).min(1), businessDays: countField.refine((days) => days <= MAX_SPOT_DAYS, `must be at most ${MAX_SPOT_DAYS}`), limit: dated(countField) }).optional(),
  /** Above this share of the net delta limit, every position in the family is reportable. */
  fullReportingShare: dated(shareField).optional(),
});

const stocks = z.strictObject({
  session: z.string(),
  expiry,
  options: z.strictObject({
    directional: z.strictObject(provenanceFields),
    weeklies: z.strictObject(provenanceFields),
    reportableAbove: standing(countField),
  }),
  futures: z.strictObject({
    /** The class's limit binds the net position, and this multiple of it binds each month. */
    singleMonthMultiple: dated(countField),
    /** The one limit for every class and month, while there is no multiple. */
    flatMonthLimit: dated(countField),
    monthCount: z.strictObject(provenanceFields),
    reportingLevel: standing(countField),
  }),
  adjustedContracts: z.strictObject(provenanceFields),
});

/** The built-in rule files and the user's own, once merged. */
export const ruleDataSchema = z.strictObject({
  calendar,
  sessions: z.record(z.string(), session),
  families: z.record(z.string().regex(/^[A-Z][A-Z0-9_]{1,31}$/, 'must be capitals, digits and _'), family),
  stocks,
  warningShare: standing(shareField),
  approvals: approvalRules,
  reporting: reportingRules,
  tiering: tieringRules,
  adjustments: adjustmentRules,
  margin: marginRules,
  capital: capitalRules,
  market: marketRules,
});

export type RuleData = z.infer<typeof ruleDataSchema>;
export type SessionRules = z.infer<typeof session>;
export type FamilyRules = z.infer<typeof family>;
export type RootRules = z.infer<typeof root>;
