import { alwaysInForce, type Provenance } from '../rules/dated';
import type { RuleData } from '../rules/schema';
import type { IsoDate } from '../time';

/** What a margin estimate and its limits rest on. */
export function estimateReadings({ capital, margin }: RuleData, date: IsoDate): Provenance[] {
  const rules = [capital.grossMultiple, capital.netMultiple, capital.additionalMarginShare];
  return distinct([
    ...rules.map((rule) => alwaysInForce(rule, date)),
    capital.readings.sinkAccounts,
    capital.readings.separateAccounts,
    ...Object.values(margin.readings),
  ]);
}

/** The same, and what the T+1 session and remedial cases rest on. */
export function monitoringReadings(data: RuleData, date: IsoDate): Provenance[] {
  const { nightMultiple, nightCoverMultiple, graceBusinessDays, immediateBusinessDays, readings } = data.capital;
  return distinct([
    ...estimateReadings(data, date),
    ...[nightMultiple, nightCoverMultiple].map((rule) => alwaysInForce(rule, date)),
    ...[graceBusinessDays, immediateBusinessDays].map((rule) => alwaysInForce(rule, date)),
    ...Object.values(readings),
  ]);
}

function distinct(readings: readonly Provenance[]): Provenance[] {
  return [...new Map(readings.map(({ confidence, source }) => [source, { confidence, source }])).values()];
}
