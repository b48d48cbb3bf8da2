import { Command } from 'commander';
import { checkEntryValue, checkForeignCurrency } from '../../domain/capital/entries';
import { parseDecimal, type Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { businessDateOf, parseDate } from '../../domain/time';
import { Problems } from '../../files/problems';
import { RuleFileError } from '../../files/rule-files';
import { checkMargin, type MarginCheck, type MarginRequest } from '../../services/margin/check';
import { EXIT } from '../exit';
import { marginReport, printMarginReport } from '../margin-report';
import { addReadOptions, readOptionalSource, readSource, type ReadFlags } from '../sources';

interface MarginOptions extends ReadFlags {
  readonly riskParameters?: string;
  readonly accounts?: string;
  readonly classes?: string;
  readonly rules?: string[];
  readonly date?: string;
  readonly capital?: string[];
  readonly rate?: string[];
  readonly json?: boolean;
}

const collect = (value: string, values: string[] = []): string[] => [...values, value];

export function marginCommand(): Command {
  const command = new Command('margin')
    .description("estimate a closing book's margin and test it against the capital-based limits, with no server")
    .argument('<positions>', 'the position file')
    .option('--risk-parameters <file>', "HKEX's risk parameter file, plain, zip or gzip (required)")
    .option('--accounts <file>', 'accounts, with their kinds and participants')
    .option('--date <date>', "the day whose close is tested (default: the risk parameter file's)")
    .option('--capital <[code=]hkd>', "a participant's capital; with several, repeat it as CODE=HKD", collect)
    .option('--rate <currency=hkd>', "an exchange rate, in place of the file's; may be repeated", collect)
    .option('--classes <file>', 'stock classes, which leave stock options out of the margin')
    .option('--rules <file>', 'a rule file of your own; may be repeated', collect)
    .option('--json', 'print JSON in place of tables')
    .action(margin);
  return addReadOptions(command);
}

async function margin(positions: string, options: MarginOptions): Promise<void> {
  const now = new Date();
  const problems = new Problems();
  let result: MarginCheck | null = null;
  try {
    result = await checkMargin(requestOf(positions, options), now, problems);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof RuleFileError) problems.error(error.file, error.line, error.reason);
    else problems.error(null, null, error.message);
  }

  const report = marginReport(options.date ?? businessDateOf(now), result, problems);
  if (options.json) console.log(JSON.stringify(report, null, 2));
  else printMarginReport(report);
  const isClear = report.participants.every(({ status }) => status !== 'BREACH' && status !== 'UNKNOWN');
  process.exitCode = !result ? EXIT.UNREADABLE : isClear ? EXIT.CLEAR : EXIT.NOT_CLEAR;
}

function requestOf(positions: string, options: MarginOptions): MarginRequest {
  if (options.riskParameters === undefined) throw new InputError("Give HKEX's file with --risk-parameters.");
  return {
    date: options.date === undefined ? undefined : parseDate(options.date),
    capital: (options.capital ?? []).map(readCapital),
    rates: readRates(options.rate ?? []),
    files: {
      positions: readSource(positions, options),
      riskParameters: readSource(options.riskParameters),
      accounts: readOptionalSource(options.accounts, options),
      classes: readOptionalSource(options.classes, options),
      rules: options.rules?.map((path) => readSource(path, options)),
    },
  };
}

function readCapital(text: string): [participant: string | null, amount: Decimal] {
  const [, participant = null, amount = ''] = /^(?:(.+)=)?(\d+(?:\.\d+)?)$/.exec(text) ?? [];
  if (amount === '')
    throw new InputError(`--capital ${quoted(text)} is not an amount. Write it like 100000000 or CODE=100000000.`);
  return [participant, parseDecimal(amount)];
}

function readRates(texts: readonly string[]): Map<string, Decimal> {
  const rates = new Map<string, Decimal>();
  for (const [currency, rate] of texts.map(readRate)) {
    if (rates.has(currency)) throw new InputError(`--rate is given twice for ${currency}. Keep one.`);
    rates.set(currency, rate);
  }
  return rates;
}

function readRate(text: string): [currency: string, rate: Decimal] {
  const [, currency, rate = ''] = /^([A-Z]{3})=(.+)$/.exec(text) ?? [];
  if (!currency) throw new InputError(`--rate ${quoted(text)} is not a rate. Write it like USD=7.8.`);
  return [checkForeignCurrency(currency), checkEntryValue('EXCHANGE_RATE', parseDecimal(rate))];
}
