import { Arg, Ctx, InputType, Query, Resolver } from 'type-graphql';
import type { Decimal } from '../../../domain/decimal';
import { atPath } from '../../../domain/errors';
import type { ContractKind } from '../../../domain/series';
import * as domain from '../../../domain/tiering/formula';
import type { IsoDate } from '../../../domain/time';
import { Allow, DateScalar, DecimalScalar, enumType, Has, MayHave, Shape, type Context } from '../../kit';
import { Reading } from '../provenance';
import { ContractKindEnum } from '../series';

const TierStepKindEnum = enumType<domain.TierStepKind>('TierStepKind', 'A step of the tier formula.', {
  ISSUED_SHARES: 'The starting figure: a share of the issued shares.',
  TURNOVER_FLOOR: 'Step (i): a figure below this share of turnover is raised to it.',
  TURNOVER_CEILING: 'Step (ii): a figure above this share of turnover is lowered to it.',
  LIQUIDITY_THRESHOLD: 'Step (iii): a figure above the liquidity threshold is lowered to it.',
});

@Shape('TierStep', 'One step of the tier formula, with the source of its percentage.')
class TierStep extends Reading implements domain.TierStep {
  @Has(() => TierStepKindEnum, 'Which step it is.')
  kind!: domain.TierStepKind;

  @Has(() => DecimalScalar, "The step's own figure, in shares.")
  threshold!: string;

  @Has(() => Boolean, 'Whether X took that figure.')
  applied!: boolean;

  @Has(() => DecimalScalar, 'X after this step.')
  contractEquivalent!: string;

  @Has(() => String, 'The step in words and figures.')
  arithmetic!: string;
}

@Shape('TierResult', 'The limit that the tier formula gives a class.')
export class TierResult implements domain.TierResult {
  @Has(() => DecimalScalar, 'X, the contract-equivalent number, cut after ten decimals. The tier uses it uncut.')
  contractEquivalent!: string;

  @Has(() => DecimalScalar, 'The limit of the tier that X falls in.')
  limit!: number;

  @Has(() => [TierStep], 'How X comes about, in order.')
  steps!: readonly TierStep[];

  @Has(() => [DecimalScalar], 'The limits in force, lowest first. Each but the lowest needs an X at least as large.')
  tiers!: readonly number[];

  @Has(() => Reading, 'Where the tiers come from.')
  tiersReading!: Reading;
}

@InputType({ description: "One class's figures for the tier formula." })
class TierInput implements domain.TierFigures {
  @Has(() => ContractKindEnum, 'Options or futures.')
  kind!: ContractKind;

  @Has(() => DecimalScalar, "The stock's outstanding shares.")
  issuedShares!: Decimal;

  @Has(() => DecimalScalar, 'The shares traded in six months: a count, not a value.')
  turnoverShares!: Decimal;

  @Has(() => DecimalScalar, 'Shares in one contract.')
  contractSize!: Decimal;

  @MayHave(() => DateScalar, 'The date whose tiers and thresholds apply. The business date by default.')
  date?: IsoDate | null;
}

@Resolver()
export class TierPreviewResolver {
  @Allow('VIEWER')
  @Query(() => TierResult, { description: "One class's limit by the tier formula, step by step. Changes nothing." })
  async tierPreview(
    @Ctx() { view }: Context,
    @Arg('input', () => TierInput, { description: 'The figures.' }) input: TierInput,
  ): Promise<TierResult> {
    const { rulebook, date } = (await view()).regime;
    return atPath(['input'], () => domain.tierOf(input, rulebook, input.date ?? date));
  }
}
