import { Int } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import type { Fixed } from '../../../domain/fixed';
import { inCents, type CommodityMargin, type Margin } from '../../../domain/margin/components';
import type { Regime } from '../../../domain/regime';
import { DecimalScalar, Has, MayHave, Shape } from '../../kit';
import { seriesNode, Series } from '../series';

const MAX_MISSING_LISTED = 100;

@Shape(
  'CommodityMargin',
  'The estimated margin of one combined commodity, unrounded and in its own currency: scanRisk + spreadCharge + spotCharge - credit + shortOptionTopUp - longOptionRelief.',
)
class CommodityMarginNode implements CommodityMargin {
  @Has(() => String, 'Its code in the risk parameter file.')
  commodity!: string;

  @Has(() => String, 'The currency of its components.')
  currency!: string;

  @Has(() => DecimalScalar, 'The worst loss over the sixteen scenarios.')
  scanRisk!: Fixed;

  @Has(() => DecimalScalar, 'The charge for spreads between months.')
  spreadCharge!: Fixed;

  @Has(() => DecimalScalar, 'The charge for delta in a spot month.')
  spotCharge!: Fixed;

  @Has(() => DecimalScalar, 'What offsets against other commodities give back.')
  credit!: Fixed;

  @Has(() => DecimalScalar, 'What the short option minimum adds.')
  shortOptionTopUp!: Fixed;

  @Has(() => DecimalScalar, 'What the cap at the value of long options takes off.')
  longOptionRelief!: Fixed;

  @Has(() => DecimalScalar, 'What the components come to.')
  margin!: Fixed;

  @MayHave(() => DecimalScalar, 'Hong Kong dollars for one unit of the currency. Null if no rate is known.')
  rate!: Fixed | null;

  @MayHave(() => DecimalScalar, 'The margin at that rate.')
  marginInHkd!: Fixed | null;
}

@Shape('MarginEstimate', "A SPAN-style estimate of margin. It is not the clearing house's own figure.")
export class MarginEstimate {
  @MayHave(
    () => DecimalScalar,
    'In Hong Kong dollars, to the cent. Null while a risk array or an exchange rate is missing.',
  )
  total!: Decimal | null;

  @Has(() => [CommodityMarginNode], 'By combined commodity and component, as far as it can be worked out.')
  commodities!: readonly CommodityMargin[];

  @Has(() => [Series], 'The first hundred held series that have no risk array.')
  missingSeries!: Series[];

  @Has(() => Int, 'How many there are in all.')
  missingSeriesCount!: number;

  @Has(() => [String], 'The currencies that have no exchange rate.')
  missingRates!: readonly string[];
}

export function estimateNode(margin: Margin, regime: Regime): MarginEstimate {
  const { total, commodities, missingSeries, missingRates } = margin;
  return {
    total: total === null ? null : inCents(total),
    commodities,
    missingSeries: missingSeries.slice(0, MAX_MISSING_LISTED).map((key) => seriesNode(regime.profile(key))),
    missingSeriesCount: missingSeries.length,
    missingRates,
  };
}
