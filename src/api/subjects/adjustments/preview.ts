import { Arg, Ctx, InputType, Query, Resolver } from 'type-graphql';
import { previewAdjustment, type ContractTerms, type PreviewRequest } from '../../../domain/adjustments/terms';
import type { Decimal } from '../../../domain/decimal';
import { atPath } from '../../../domain/errors';
import type { IsoDate } from '../../../domain/time';
import { Allow, DateScalar, DecimalScalar, Has, MayHave, Shape, type Context } from '../../kit';
import { Reading } from '../provenance';
import { CorporateEventTerms } from './event-types';

@InputType({ description: 'Some contracts, and exactly one event.' })
class AdjustmentInput extends CorporateEventTerms implements PreviewRequest {
  @Has(() => DecimalScalar, 'Shares in one contract before the event.')
  contractSize!: Decimal;

  @Has(() => [DecimalScalar], 'Strikes of options, or last settlement prices of futures. At most 1,000.')
  prices!: Decimal[];

  @MayHave(() => DateScalar, 'The ex-date, whose rules apply. The business date by default.')
  date?: IsoDate | null;
}

@Shape('AdjustedTerms', 'One contract after an event.')
class AdjustedTerms implements ContractTerms {
  @Has(() => DecimalScalar, 'The old price times the ratio, to 2 decimals.')
  price!: Decimal;

  @Has(() => DecimalScalar, 'The size that keeps its value at that price, to 4 decimals.')
  contractSize!: Decimal;
}

@Shape('AdjustmentResult', 'What an event does to some contracts.')
class AdjustmentResult {
  @Has(() => Boolean, 'False if the contracts stay as they are. The ratio is then 1.')
  adjusted!: boolean;

  @Has(() => DecimalScalar, 'The adjustment ratio, to 4 decimals.')
  ratio!: Decimal;

  @Has(() => [AdjustedTerms], 'One for each price, in order.')
  terms!: AdjustedTerms[];

  @Has(() => Reading, 'Where the formula comes from.')
  rule!: Reading;
}

@Resolver()
export class AdjustmentPreviewResolver {
  @Allow('VIEWER')
  @Query(() => AdjustmentResult, { description: 'The new prices and sizes after a corporate event. Changes nothing.' })
  async adjustmentPreview(
    @Ctx() { view }: Context,
    @Arg('input', () => AdjustmentInput, { description: 'The contracts and the event.' }) input: AdjustmentInput,
  ): Promise<AdjustmentResult> {
    const { rulebook, date: today } = (await view()).regime;
    const date = atPath(['input', 'date'], () => rulebook.requireInHistory(input.date ?? today));
    return atPath(['input'], () => previewAdjustment(input, rulebook.data.adjustments, date));
  }
}
