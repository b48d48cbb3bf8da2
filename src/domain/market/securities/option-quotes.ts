import { Decimal } from '../../decimal';
import { atPath, InputError, quoted } from '../../errors';
import { expiryDay } from '../../expiry';
import { alwaysInForce, inForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import type { Series } from '../../series';
import { yearOf, type IsoDate } from '../../time';
import { checkPrice } from '../prices';
import type { QuoteTerm } from '../rules';

export interface OptionQuoteRequest {
  readonly series: string;
  readonly liquidityLevel: number;
  readonly optionBid: Decimal;
  readonly underlyingBid: Decimal;
  readonly underlyingAsk: Decimal;
}

export interface WidestQuote {
  readonly spread: Decimal;
  readonly term: QuoteTerm;
  readonly bidShare: Decimal;
  readonly spreadMultiple: Decimal;
  readonly overridden: boolean;
  readonly readings: readonly Provenance[];
}

/** The lower of a share of the option's bid and a multiple of the underlying's spread. */
export function widestOptionQuote(rulebook: Rulebook, request: OptionQuoteRequest, date: IsoDate): WidestQuote {
  atPath(['date'], () => rulebook.requireInHistory(date));
  const { optionBid, underlyingBid, underlyingAsk, liquidityLevel } = request;
  for (const name of ['optionBid', 'underlyingBid', 'underlyingAsk'] as const) checkPrice(request[name], [name]);
  if (underlyingAsk.lte(underlyingBid)) {
    throw new InputError("The underlying's ask must be above its bid.", 'INVALID', ['underlyingAsk']);
  }
  const series = atPath(['series'], () => rulebook.parseSeries(request.series, date));
  if (series.kind !== 'OPTIONS' || rulebook.productOf(series, date).type === 'DELTA') {
    throw new InputError(`${quoted(request.series)} is not a stock option.`, 'INVALID', ['series']);
  }
  const { terms, months, overrides } = rulebook.data.market.optionQuotes;
  const term = atPath(['series'], () => termOf(rulebook, series, date));
  const override = inForce(overrides[series.root]?.[term], date);
  const rule = override ?? alwaysInForce(terms[term], date);
  const widths = rule.value[liquidityLevel - 1];
  if (!widths) throw new InputError('The liquidity level is 1, 2 or 3.', 'INVALID', ['liquidityLevel']);
  const [bidShare, spreadMultiple] = widths;
  const spread = Decimal.min(optionBid.times(bidShare), underlyingAsk.minus(underlyingBid).times(spreadMultiple));
  return {
    spread,
    term,
    bidShare,
    spreadMultiple,
    overridden: override !== null,
    readings: [rule, alwaysInForce(months, date)],
  };
}

function termOf({ data, calendar }: Rulebook, series: Series, date: IsoDate): QuoteTerm {
  const { expiringDays, nearMonths, quarterMonths } = alwaysInForce(data.market.optionQuotes.months, date).value;
  const expiryOf = (of: Series): IsoDate => expiryDay(of, data.stocks.expiry.rule, calendar).date;
  const expiry = expiryOf(series);
  if (expiry < date) throw new InputError(`The series expired on ${expiry}.`);

  // Months are numbered on from year 0, so that every third one ends a quarter.
  const [year, month] = [yearOf(date), Number(date.slice(5, 7))];
  const spot = year * 12 + month + (expiryOf({ kind: 'FUTURES', root: series.root, year, month }) < date ? 1 : 0);
  const own = series.year * 12 + series.month;
  if (own <= spot && expiry <= calendar.addBusinessDays(date, expiringDays)) return 'EXPIRING';
  if (own <= spot + nearMonths) return 'NEAR';
  return own <= (Math.floor((spot + nearMonths) / 3) + quarterMonths) * 3 ? 'QUARTER' : 'FAR';
}
