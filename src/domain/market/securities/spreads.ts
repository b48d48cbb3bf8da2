import type { Decimal } from '../../decimal';
import { atPath, InputError, type InputPath } from '../../errors';
import { inForce, type Provenance } from '../../rules/dated';
import type { Rulebook } from '../../rules/rulebook';
import type { IsoDate } from '../../time';
import { checkPrice, Ladder } from '../prices';
import type { SpreadTable } from '../rules';

/** What the trading rules need to know of a security. */
export interface SecurityTerms {
  readonly spreadTable: SpreadTable;
  readonly exchangeTradedProduct: boolean;
  readonly structuredProduct: boolean;
}

/** A security as HKEX lists it, from one date on. */
export interface Security extends SecurityTerms {
  readonly stockCode: string;
  readonly name: string | null;
  readonly effectiveFrom: IsoDate;
}

/** The table belongs to the security and not to its type, so this is only what is likeliest. */
export function usualTerms(spreadTable: SpreadTable): SecurityTerms {
  return { spreadTable, exchangeTradedProduct: spreadTable === 'D', structuredProduct: spreadTable === 'E' };
}

export interface Tick {
  readonly size: Decimal;
  readonly onTick: boolean;
  readonly below: Decimal | null;
  readonly above: Decimal | null;
  readonly rule: Provenance;
}

/** One spread table as it stands on one date. */
export class Spreads {
  readonly ladder: Ladder;
  readonly rule: Provenance;

  constructor(
    rulebook: Rulebook,
    private readonly table: SpreadTable,
    date: IsoDate,
  ) {
    atPath(['date'], () => rulebook.requireInHistory(date));
    const rule = inForce(rulebook.data.market.spreadTables[table], date);
    if (!rule) {
      throw new InputError(
        `Table ${table} is not in force on ${date}. Give the table that the security had then.`,
        'INVALID',
        ['table'],
      );
    }
    this.ladder = new Ladder(rule.value.lowest, rule.value.bands);
    this.rule = rule;
  }

  requireCovered(price: Decimal, path: InputPath): Decimal {
    const { ladder, table } = this;
    if (ladder.covers(checkPrice(price, path))) return price;
    const message = `The price ${price.toFixed()} is outside table ${table}, which runs from ${ladder.lowest.toFixed()} to ${ladder.highest.toFixed()}.`;
    throw new InputError(message, 'INVALID', path);
  }

  tickAt(price: Decimal): Tick {
    const { ladder, rule } = this;
    this.requireCovered(price, ['price']);
    return {
      size: ladder.tickAt(price),
      onTick: ladder.has(price),
      below: ladder.below(price),
      above: ladder.above(price),
      rule,
    };
  }
}
