import { linearLosses, type MadeUpCommodity, type MadeUpFile } from '../../src/files/risk-parameters/writer';
import type { Account, Book } from './book';
import { futuresClasses, indexFamilies, LAST_CLOSE, PARTS, type Listing } from './market';

/** A spread of one delta costs as many dollars as a contract has parts, which keeps every amount whole. */
const SPREAD_RATE = PARTS;
/** So dear that the cap at the value of long options never binds. */
const PRICE = 999_999;

const margined = [...indexFamilies, ...futuresClasses];
const commodityOf = new Map(margined.flatMap((family, index) => family.map((listing) => [listing, index] as const)));

const deltaOf = ({ counts }: Listing): number => counts[0]?.[1] ?? 0;
const rangeOf = (listing: Listing): number => 30 * Math.round(deltaOf(listing) / 100);

function monthOf({ name }: Listing): number {
  const letter = name.charAt(name.length - 2);
  return name.length === 5 ? 'FGHJKMNQUVXZ'.indexOf(letter) : (letter.charCodeAt(0) - 65) % 12;
}

/** Made-up straight-line arrays for every series of the market that HKCC would margin. */
export function marketRiskFile(): MadeUpFile {
  const commodities = margined.map((family, index): MadeUpCommodity => ({
    code: `C${index}`,
    spreads: [{ rate: SPREAD_RATE }],
    series: family.map((listing) => ({
      name: listing.name,
      losses: linearLosses(rangeOf(listing)),
      delta: ((deltaOf(listing) * (listing.name.startsWith('M') ? 5 : 1)) / PARTS).toFixed(4),
      price: PRICE,
    })),
  }));
  return { date: LAST_CLOSE, commodities };
}

/** Made-up options, a thousand to a commodity. */
export function largeRiskFile(seriesCount: number): MadeUpFile {
  const commodities = Array.from({ length: seriesCount / 1000 }, (_, index): MadeUpCommodity => {
    const code = `R${String(index).padStart(2, '0')}`;
    const series = Array.from({ length: 1000 }, (_, at) => ({
      name: `${code}${100 + Math.floor(at / 10)}.00${'DEFGHPQRST'.charAt(at % 10)}6`,
      losses: linearLosses(1000 + 37 * at),
      delta: '0.5',
      price: 100 + at,
    }));
    return { code, series };
  });
  return { date: LAST_CLOSE, commodities };
}

/** With straight-line arrays, the scan risk is the size of the summed ranges. */
function netMarginOf(accounts: Iterable<Account>): number {
  const sums = new Map<number, { range: number; months: number[] }>();
  for (const { held } of accounts) {
    for (const [listing, { long, short }] of held) {
      const commodity = commodityOf.get(listing);
      if (commodity === undefined) continue;
      const sum = sums.get(commodity) ?? { range: 0, months: new Array<number>(12).fill(0) };
      const month = monthOf(listing);
      sum.range += (long - short) * rangeOf(listing);
      sum.months[month] = (sum.months[month] ?? 0) + (long - short) * deltaOf(listing);
      sums.set(commodity, sum);
    }
  }
  const side = (months: number[], sign: number): number =>
    months.reduce((sum, delta) => sum + Math.max(delta * sign, 0), 0);
  return [...sums.values()].reduce(
    (total, { range, months }) => total + Math.abs(range) + Math.min(side(months, 1), side(months, -1)),
    0,
  );
}

function grossMarginOf({ held }: Account): number {
  return [...held].reduce(
    (sum, [listing, { long, short }]) =>
      sum + (commodityOf.has(listing) ? (long + short) * Math.abs(rangeOf(listing)) : 0),
    0,
  );
}

/** The plain model's answer for a book of client accounts under `marketRiskFile`. */
export function expectedMargins({ accounts }: Book): { grossMargin: string; netMargin: string } {
  let gross = 0;
  for (const account of accounts.values()) gross += account.gross ? grossMarginOf(account) : netMarginOf([account]);
  return { grossMargin: String(gross), netMargin: String(netMarginOf(accounts.values())) };
}
