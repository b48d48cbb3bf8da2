import { Arg, Args, ArgsType, Ctx, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Decision, EntryKind } from '../../../domain/capital/entries';
import type { Decimal } from '../../../domain/decimal';
import type { IsoDate } from '../../../domain/time';
import {
  decideApportionment,
  listEntries,
  setCapital,
  setExchangeRate,
  type CapitalFigures,
  type RateRequest,
} from '../../../services/capital/inputs';
import { mapPage, type Page } from '../../../services/paging';
import type { CapitalEntryRow } from '../../../store/entities/capital';
import {
  Allow,
  attempt,
  connectionOf,
  DateScalar,
  DateTimeScalar,
  DecimalScalar,
  enumType,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../../kit';
import { Party } from '../parties';

const EntryKindEnum = enumType<EntryKind>('CapitalEntryKind', 'What a dated figure is.', {
  LIQUID_CAPITAL: 'Liquid capital.',
  ADJUSTED_CAPITAL: "A registered institution's adjusted capital.",
  RESERVE_FUND_CASH: 'The cash contribution to the reserve fund.',
  APPORTIONED_AMOUNT: 'An amount of capital set aside for clearing.',
  APPORTIONED_PERCENTAGE: 'A percentage of capital set aside for clearing.',
  GROSS_MULTIPLE: 'A case-by-case multiple for the gross limit.',
  NET_MULTIPLE: 'A case-by-case multiple for the net limit.',
  NIGHT_MULTIPLE: 'A case-by-case multiple for the T+1 limit.',
  NIGHT_COVER_MULTIPLE: 'A case-by-case multiple for deposits in the T+1 session.',
  ADVANCE_DEPOSIT: 'The balance of the advance margin deposit.',
  ADDITIONAL_MARGIN_PAID: 'The balance of additional margin paid.',
  REPORTED_GROSS_MARGIN: "The clearing house's gross margin at that day's close.",
  REPORTED_NET_MARGIN: "The clearing house's net margin at that day's close.",
  EXCHANGE_RATE: 'Hong Kong dollars for one unit of a currency.',
});

const DecisionEnum = enumType<Decision>('ApportionmentDecision', "The clearing house's answer to an apportionment.", {
  ACCEPTED: 'It stands.',
  REJECTED: 'It never counted, and the one before it stands.',
});

@Shape('CapitalEntry', 'One dated figure that the capital-based limits rest on. Entries are kept for good.')
class CapitalEntry {
  @Has(() => ID, 'Its id.')
  id!: number;

  @Has(() => EntryKindEnum, 'What it is.')
  kind!: EntryKind;

  @MayHave(() => Party, 'The participant. Null for an exchange rate.')
  party!: Party | null;

  @MayHave(() => String, 'The currency of an exchange rate.')
  currency!: string | null;

  @MayHave(() => DecimalScalar, "The figure. Null where a multiple returns to the rulebook's.")
  value!: Decimal | null;

  @Has(() => DateScalar, 'The first business date on which it counts.')
  effectiveFrom!: IsoDate;

  @MayHave(() => DateTimeScalar, 'When the clearing house received an apportionment or a deposit.')
  notifiedAt!: Date | null;

  @MayHave(() => DecisionEnum, 'The answer to an apportionment. It counts until it is rejected.')
  decision!: Decision | null;

  @MayHave(() => DateTimeScalar, 'When that answer was recorded.')
  decidedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that recorded that answer.')
  decidedBy!: string | null;

  @Has(() => DateTimeScalar, 'When it was recorded.')
  recordedAt!: Date;

  @Has(() => String, 'The name of the key that recorded it.')
  recordedBy!: string;
}

@InputType({ description: "A participant's figures, in Hong Kong dollars. One that is left out stays as it is." })
export class CapitalFiguresInput implements CapitalFigures {
  @MayHave(() => String, "A party's code. The firm's default participant, if none is given.")
  participant?: string | null;

  @MayHave(() => DecimalScalar, 'Liquid capital, as in the latest monthly return.')
  liquidCapital?: Decimal | null;

  @MayHave(() => DecimalScalar, 'In place of liquid capital, for a registered institution.')
  adjustedCapital?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The cash contribution to the reserve fund.')
  reserveFundCash?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The amount of capital set aside for clearing.')
  apportionedAmount?: Decimal | null;

  @MayHave(() => DecimalScalar, 'In place of an amount: from 0 to 100.')
  apportionedPercentage?: Decimal | null;

  @MayHave(() => DecimalScalar, "A case-by-case multiple for the gross limit. Null returns to the rulebook's.")
  grossMultiple?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The same for the net limit.')
  netMultiple?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The same for the T+1 limit.')
  nightMultiple?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The same for deposits in the T+1 session.')
  nightCoverMultiple?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The whole balance of the advance margin deposit.')
  advanceDeposit?: Decimal | null;

  @MayHave(() => DecimalScalar, 'The whole balance of additional margin paid.')
  additionalMarginPaid?: Decimal | null;
}

@InputType({ description: "A participant's figures, and when they count from." })
class CapitalInput extends CapitalFiguresInput {
  @MayHave(
    () => DateScalar,
    'By default today, or the next trading day for an apportionment after the cut-off and a deposit after the T+1 session starts.',
  )
  effectiveFrom?: IsoDate | null;

  @MayHave(() => DateTimeScalar, 'When the clearing house received the apportionment or deposit. Now, by default.')
  notifiedAt?: Date | null;
}

@InputType({ description: "The clearing house's rate for a currency. It stands until a later rate or a later file's." })
class ExchangeRateInput implements RateRequest {
  @Has(() => String, 'Its code, as the risk parameter file has it.')
  currency!: string;

  @Has(() => DecimalScalar, 'Hong Kong dollars for one unit.')
  rate!: Decimal;

  @MayHave(() => DateScalar, 'Today, by default.')
  effectiveFrom?: IsoDate | null;
}

@ArgsType()
class EntriesArgs extends PageArgs {
  @MayHave(() => String, "Only this participant's.")
  participant?: string | null;

  @MayHave(() => [EntryKindEnum], 'Only these kinds.')
  kind?: EntryKind[] | null;
}

const EntryConnection = connectionOf('CapitalEntry', () => CapitalEntry);
const EntriesPayload = payloadOf('CapitalEntries', { entries: [() => [CapitalEntry], 'The entries recorded.'] });
type Entries = Payload<{ entries: CapitalEntry[] }>;

function entryNode(row: CapitalEntryRow): CapitalEntry {
  return { ...row, party: row.participant === null ? null : { code: row.participant } };
}

@Resolver()
export class CapitalEntryResolver {
  @Allow('VIEWER')
  @Query(() => EntryConnection, {
    description: 'Every capital figure, rate and reported margin, the last recorded first.',
  })
  async capitalEntries(
    @Ctx() { app, view }: Context,
    @Args(() => EntriesArgs) args: EntriesArgs,
  ): Promise<Page<CapitalEntry>> {
    return mapPage(await listEntries(app, await view(), args), entryNode);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => EntriesPayload, {
    description: "Records a participant's capital, apportionment, multiples, deposit or additional margin.",
  })
  capitalSet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => CapitalInput, { description: 'The figures.' }) input: CapitalInput,
  ): Promise<Entries> {
    return attempt(['input'], async () => ({ entries: (await setCapital(app, actor, input)).map(entryNode) }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => EntriesPayload, { description: "Records the clearing house's answer to an apportionment." })
  apportionmentDecide(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID, { description: "The entry's id." }) id: string,
    @Arg('decision', () => DecisionEnum, { description: 'The answer.' }) decision: Decision,
  ): Promise<Entries> {
    return attempt([], async () => ({ entries: [entryNode(await decideApportionment(app, actor, id, decision))] }));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => EntriesPayload, { description: 'Records an exchange rate for margin.' })
  exchangeRateSet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => ExchangeRateInput, { description: 'The rate.' }) input: ExchangeRateInput,
  ): Promise<Entries> {
    return attempt(['input'], async () => ({ entries: (await setExchangeRate(app, actor, input)).map(entryNode) }));
  }
}
