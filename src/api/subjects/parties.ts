import { Arg, Args, ArgsType, Ctx, FieldResolver, InputType, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Scope } from '../../domain/access';
import type { ControlLink } from '../../domain/parties';
import { mapPage, pageOf, type Page } from '../../services/paging';
import { findParties, listParties, setControlLink, setParty } from '../../services/parties';
import {
  Allow,
  attempt,
  connectionOf,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type BatchLoad,
  type Context,
  type Payload,
} from '../kit';

@Shape('Party', 'A person or firm that holds or controls positions. Every limit binds each party.')
export class Party {
  @Has(() => String, 'Its code. A party out of this key\'s sight shows as "(hidden)".')
  code!: string;
}

const HIDDEN: Party = { code: '(hidden)' };

/** For a party that is reached through something in sight, but may not be in sight itself. */
export function partyInSight(code: string, scope: Scope): Party {
  return scope.seesParty(code) ? { code } : HIDDEN;
}

const PartyConnection = connectionOf('Party', () => Party);
const PartyPayload = payloadOf('Party', { party: [() => Party, 'The party as it now stands.'] });

@ArgsType()
export class SearchArgs extends PageArgs {
  @MayHave(() => String, 'Only those whose code (or, for a party, name) holds this text, in any case.')
  search?: string | null;

  @MayHave(() => Boolean, 'Only those that no one has set up, or only the others.')
  unassigned?: boolean | null;
}

@InputType({ description: 'A party to set up or rename.' })
class PartyInput {
  @Has(() => String, 'Its code.')
  code!: string;

  @MayHave(() => String, 'Its name. A new party with none is named by its code.')
  name?: string | null;
}

@InputType({ description: 'One party controls another, and so counts all of its positions.' })
class ControlLinkInput implements ControlLink {
  @Has(() => String, 'The code of the party that is controlled.')
  party!: string;

  @Has(() => String, 'The code of the party that controls it.')
  controller!: string;
}

const loadParty: BatchLoad<string, { name: string; unassigned: boolean } | undefined> = async ({ app }, codes) => {
  const parties = new Map((await findParties(app.db, codes)).map((party) => [party.code, party]));
  return codes.map((code) => parties.get(code));
};

@Resolver(() => Party)
export class PartyResolver {
  @Allow('VIEWER')
  @Query(() => PartyConnection, { description: 'Parties, by code.' })
  async parties(@Ctx() { app, view }: Context, @Args(() => SearchArgs) args: SearchArgs): Promise<Page<Party>> {
    return listParties(app, await view(), args);
  }

  @Allow('VIEWER')
  @Query(() => Party, { nullable: true, description: 'One party.' })
  async party(
    @Ctx() { view, load }: Context,
    @Arg('code', () => String, { description: 'Its code.' }) code: string,
  ): Promise<Party | null> {
    return (await view()).scope.seesParty(code) && (await load(loadParty, code)) ? { code } : null;
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => PartyPayload, { description: 'Sets up a party, or renames one.' })
  partySet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => PartyInput, { description: 'The party.' }) input: PartyInput,
  ): Promise<Payload<{ party: Party }>> {
    return attempt(['input'], () => setParty(app, actor, input).then(() => ({ party: input })));
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => PartyPayload, {
    description: 'Adds a control link. Control may run to any depth, but never in a circle.',
  })
  controlLinkAdd(
    @Ctx() context: Context,
    @Arg('input', () => ControlLinkInput, { description: 'The link.' }) link: ControlLinkInput,
  ): Promise<Payload<{ party: Party }>> {
    return setLink(context, link, true);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => PartyPayload, { description: 'Ends a control link. Its history is kept.' })
  controlLinkRemove(
    @Ctx() context: Context,
    @Arg('input', () => ControlLinkInput, { description: 'The link.' }) link: ControlLinkInput,
  ): Promise<Payload<{ party: Party }>> {
    return setLink(context, link, false);
  }

  @FieldResolver(() => String, { description: 'Its name.' })
  async name(@Root() party: Party, @Ctx() { load }: Context): Promise<string> {
    return party === HIDDEN ? party.code : ((await load(loadParty, party.code))?.name ?? party.code);
  }

  @FieldResolver(() => Boolean, { description: 'It stands in for an account that no one has set up.' })
  async unassigned(@Root() party: Party, @Ctx() { load }: Context): Promise<boolean> {
    return party !== HIDDEN && ((await load(loadParty, party.code))?.unassigned ?? true);
  }

  @FieldResolver(() => PartyConnection, { description: 'The parties that directly control it.' })
  async controllers(
    @Root() { code }: Party,
    @Ctx() { view }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<Party>> {
    const { structure, scope } = await view();
    return pageInSight(page, structure.controllersOf(code), scope);
  }

  @FieldResolver(() => PartyConnection, { description: 'The parties that it directly controls.' })
  async controls(
    @Root() { code }: Party,
    @Ctx() { view }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<Party>> {
    const { structure, scope } = await view();
    return pageInSight(page, structure.controlledBy(code), scope);
  }
}

function setLink({ app, actor }: Context, link: ControlLink, present: boolean): Promise<Payload<{ party: Party }>> {
  return attempt(['input'], () =>
    setControlLink(app, actor, link, present).then(() => ({ party: { code: link.party } })),
  );
}

async function pageInSight(page: PageArgs, codes: string[], scope: Scope): Promise<Page<Party>> {
  return mapPage(
    await pageOf(
      page,
      codes.filter((code) => scope.seesParty(code)),
      String,
    ),
    (code) => ({ code }),
  );
}
