import type { CapitalEntry, CapitalLedger } from '../../domain/capital/entries';
import type { Decimal } from '../../domain/decimal';
import { InputError } from '../../domain/errors';
import { MarginModel } from '../../domain/margin/model';
import type { RiskParameters } from '../../domain/margin/parameters';
import type { Rulebook } from '../../domain/rules/rulebook';
import type { IsoDate } from '../../domain/time';
import { describeProblem, Problems } from '../../files/problems';
import { readRiskParameters } from '../../files/risk-parameters/reader';
import type { RiskFileRow } from '../../store/entities/margin';
import { readRiskFileBytes } from '../../store/margin/risk-files';
import type { Sql } from '../../store/sql';
import { perApp, type App } from '../app';

/** What positions are priced with on one date. */
export interface Pricing {
  readonly date: IsoDate;
  readonly file: RiskFileRow | null;
  /** The exchange rates that users have set. */
  readonly rates: readonly CapitalEntry[];
}

interface Records {
  readonly ledger: CapitalLedger;
  riskFileOn(date: IsoDate): RiskFileRow | null;
}

export function pricingOn(records: Records, date: IsoDate): Pricing {
  const { ledger } = records;
  const rates = ledger.currencies.flatMap((currency) => ledger.inForce('exchangeRate', currency, date) ?? []);
  return { date, file: records.riskFileOn(date), rates };
}

export function spellRates({ rates }: Pricing): string {
  return rates.map(({ currency, value, effectiveFrom }) => `${currency} ${value?.toFixed()} ${effectiveFrom}`).join();
}

export function spellPricing(pricing: Pricing): string {
  return `${pricing.file?.id ?? ''} ${spellRates(pricing)}`;
}

/** One for today, and one for a close that is being worked out again. */
const MODELS_KEPT = 2;

const modelsOf = perApp((): { key: string; rulebook: Rulebook; model: MarginModel }[] => []);

/** With no file, every series lacks its risk array. */
export async function loadModel(app: App, sql: Sql, rulebook: Rulebook, pricing: Pricing): Promise<MarginModel> {
  const [models, key] = [modelsOf(app), `${pricing.date} ${spellPricing(pricing)}`];
  const kept = models.find((entry) => entry.key === key && entry.rulebook === rulebook);
  if (kept) return kept.model;
  const { date, file } = pricing;
  const parameters = file ? await parseStoredFile(sql, file, rulebook) : noParameters(date);
  const model = new MarginModel(parameters, rulebook, date, ratesOver(parameters, pricing));
  models.unshift({ key, rulebook, model });
  models.splice(MODELS_KEPT);
  return model;
}

export async function parseStoredFile(sql: Sql, file: RiskFileRow, rulebook: Rulebook): Promise<RiskParameters> {
  const problems = new Problems();
  const source = { name: file.name, bytes: await readRiskFileBytes(sql, file.id) };
  const parameters = await readRiskParameters(source, { rulebook, date: file.date, problems });
  if (parameters) return parameters;
  const causes = problems.listed.map(describeProblem).join(' ');
  throw new InputError(`The stored risk parameter file of ${file.date} can no longer be read. ${causes}`);
}

function noParameters(date: IsoDate): RiskParameters {
  return { date, settled: false, createdAt: null, commodities: [], arrays: new Map(), credits: [], rates: new Map() };
}

/** A user's rate gives way only to the rate in a file of a later date. */
function ratesOver(parameters: RiskParameters, { rates }: Pricing): Map<string, Decimal> {
  return new Map(
    rates.flatMap(({ currency, value, effectiveFrom }) =>
      currency && value && (effectiveFrom >= parameters.date || !parameters.rates.has(currency))
        ? [[currency, value] as const]
        : [],
    ),
  );
}
