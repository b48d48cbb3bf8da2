import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { regulatoryHistory, type LimitHistory } from '../../domain/limits/regulatory';
import type { LimitKind } from '../../domain/limits/lines';
import type * as domain from '../../domain/rules/rulebook';
import { pageOf, type Page } from '../../services/paging';
import { Allow, connectionOf, enumType, Has, PageArgs, Shape, type BatchLoad, type Context } from '../kit';
import { RuleValue } from './provenance';

export const LimitKindEnum = enumType<LimitKind>('LimitKind', 'What a limit is measured on.', {
  NET_DELTA: 'Net delta of an index or currency family, over all months and weeks.',
  MINI_DELTA: 'Net delta of the minis alone, in the buckets FUTURES and OPTIONS. It ended on 2023-12-22.',
  SPOT_MONTH_DELTA: 'Net delta of USD/CNH contracts in the five business days that end on their expiry.',
  BULLISH_CONTRACTS: 'Long calls plus short puts of a stock option class.',
  BEARISH_CONTRACTS: 'Short calls plus long puts of a stock option class.',
  NET_CONTRACTS: 'Long less short stock futures, over all months.',
  SINGLE_MONTH_CONTRACTS: 'Long plus short stock futures in the month that the bucket names.',
  GROSS_MARGIN: "A clearing participant's gross margin, against a multiple of its capital.",
  NET_MARGIN: "A clearing participant's net margin, against a multiple of its capital.",
  NIGHT_NET_MARGIN: 'Net margin in the T+1 session, less the credit for deposits.',
  UNCLASSIFIED: 'Positions whose root is in no loaded family or class.',
});

@Shape(
  'ProductFamily',
  'Contracts that share limits. An unclassified root stands as a family of its own, under that root.',
)
export class ProductFamily {
  @Has(() => String, 'Such as HSI or TCH-OPTIONS.')
  code!: string;
}

@Shape('FamilyLimit', "One of a family's limits, through time.")
class FamilyLimit {
  @Has(() => LimitKindEnum, 'What it is measured on.')
  kind!: LimitKind;

  @Has(() => [RuleValue], 'Its values, oldest first, those still to come included.')
  history!: RuleValue[];
}

const ProductFamilyConnection = connectionOf('ProductFamily', () => ProductFamily);

async function allFamilies({ view }: Context): Promise<domain.ProductFamily[]> {
  const { rulebook, date } = (await view()).regime;
  return rulebook.families(date);
}

const loadFamily: BatchLoad<string, domain.ProductFamily> = async (context, codes) => {
  const families = new Map((await allFamilies(context)).map((family) => [family.code, family]));
  return codes.map((code) => families.get(code) ?? { code, name: `${code} (unclassified)`, roots: [code] });
};

@Resolver(() => ProductFamily)
export class FamilyResolver {
  @Allow('VIEWER')
  @Query(() => ProductFamilyConnection, {
    description: 'The built-in families, and those that users have loaded, by code.',
  })
  async productFamilies(@Ctx() context: Context, @Args(() => PageArgs) page: PageArgs): Promise<Page<ProductFamily>> {
    return pageOf(page, await allFamilies(context), ({ code }) => code);
  }

  @FieldResolver(() => String, { description: 'Its name.' })
  async name(@Root() { code }: ProductFamily, @Ctx() { load }: Context): Promise<string> {
    return (await load(loadFamily, code)).name;
  }

  @FieldResolver(() => [String], { description: 'The HKATS roots in it.' })
  async roots(@Root() { code }: ProductFamily, @Ctx() { load }: Context): Promise<readonly string[]> {
    return (await load(loadFamily, code)).roots;
  }

  @FieldResolver(() => [FamilyLimit], { description: 'The limits that bind every party in it.' })
  async limits(@Root() { code }: ProductFamily, @Ctx() { view }: Context): Promise<LimitHistory[]> {
    return regulatoryHistory(code, (await view()).regime.rulebook);
  }
}
