import { Arg, Ctx, FieldResolver, Int, Query, Resolver, Root } from 'type-graphql';
import { atPath, InputError } from '../../domain/errors';
import type { SeriesProfile } from '../../domain/regime';
import type { ContractKind, OptionRight, SeriesKey } from '../../domain/series';
import type { IsoDate } from '../../domain/time';
import { Allow, DateScalar, DateTimeScalar, DecimalScalar, enumType, Has, MayHave, Shape, type Context } from '../kit';
import { ProductFamily } from './families';
import { Reading } from './provenance';

export const ContractKindEnum = enumType<ContractKind>('ContractKind', 'Options or futures.', {
  OPTIONS: 'Options.',
  FUTURES: 'Futures.',
});
const OptionRightEnum = enumType<OptionRight>('OptionRight', 'Call or put.', {
  CALL: 'The right to buy.',
  PUT: 'The right to sell.',
});

@Shape(
  'Series',
  'One contract. The expiry is null for an unclassified root, whose positions never drop out by themselves.',
)
export class Series {
  @Has(() => String, 'Its canonical HKATS name.')
  name!: string;

  @Has(() => String, 'The first three characters of its name.')
  root!: string;

  @Has(() => ContractKindEnum, 'Option or future.')
  kind!: ContractKind;

  @MayHave(() => OptionRightEnum, 'Null for a future.')
  right?: OptionRight;

  @MayHave(() => DecimalScalar, 'Null for a future.')
  strike?: string;

  @MayHave(() => DateScalar, 'Its last trading day.')
  expiry!: IsoDate | null;

  @Has(() => Boolean, 'The calendar lacks that year, so the expiry is worked out from weekends alone.')
  expiryIsProvisional!: boolean;

  @MayHave(() => DateTimeScalar, 'When its positions stop counting.')
  expiresAt!: Date | null;

  @MayHave(() => Reading, 'The rule that gives its expiry.')
  expiryRule!: Reading | null;

  familyCode!: string;
}

export function seriesNode({ series, name, expiry, product }: SeriesProfile): Series {
  return {
    ...series,
    name,
    expiry: expiry?.date ?? null,
    expiryIsProvisional: expiry?.provisional ?? false,
    expiresAt: expiry?.close ?? null,
    expiryRule: expiry?.reading ?? null,
    familyCode: product.family,
  };
}

export async function seriesOf({ view }: Context, key: SeriesKey): Promise<Series> {
  return seriesNode((await view()).regime.profile(key));
}

/** More than the calendar could hold. */
const MAX_OFFSET = 10_000;

@Resolver(() => Series)
export class SeriesResolver {
  @Allow('VIEWER')
  @Query(() => Series, {
    nullable: true,
    description: 'Reads an HKATS name. A malformed one is an error that says why.',
  })
  async series(
    @Ctx() { view }: Context,
    @Arg('name', () => String, { description: 'Such as HSIZ6 or TCH400.00X6.' }) name: string,
    @Arg('date', () => DateScalar, {
      nullable: true,
      description: 'The date that settles its year digit. Today by default.',
    })
    date?: IsoDate | null,
  ): Promise<Series> {
    const { regime } = await view();
    const on = atPath(['date'], () => regime.rulebook.requireInHistory(date ?? regime.date));
    return seriesNode(atPath(['name'], () => regime.profileOfName(name, on)));
  }

  @Allow('VIEWER')
  @Query(() => DateScalar, {
    description: 'Counts business days. Past the calendar it is an error that names the missing year.',
  })
  async businessDay(
    @Ctx() { view }: Context,
    @Arg('from', () => DateScalar, { description: 'The date to count from.' }) from: IsoDate,
    @Arg('offset', () => Int, { description: 'How many to go, back if negative. 0 rolls a closed day forward.' })
    offset: number,
  ): Promise<IsoDate> {
    const { rulebook } = (await view()).regime;
    if (Math.abs(offset) > MAX_OFFSET)
      throw new InputError(`The offset may be at most ${MAX_OFFSET} in size.`, 'INVALID', ['offset']);
    return rulebook.calendar.addBusinessDays(
      atPath(['from'], () => rulebook.requireInHistory(from)),
      offset,
    );
  }

  @FieldResolver(() => ProductFamily, { description: 'The family whose limits it counts in.' })
  family(@Root() { familyCode }: Series): ProductFamily {
    return { code: familyCode };
  }
}
