import { Arg, Args, ArgsType, Ctx, FieldResolver, InputType, Mutation, Query, Resolver, Root } from 'type-graphql';
import type * as domain from '../../domain/parties';
import { listAccounts, setAccount } from '../../services/accounts';
import type { Page } from '../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  enumType,
  Has,
  MayHave,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';
import { Party, partyInSight, SearchArgs } from './parties';

export const AccountKindEnum = enumType<domain.AccountKind>(
  'AccountKind',
  'What an account is for, which decides how it is kept.',
  {
    HOUSE: "The firm's own. Kept net.",
    MARKET_MAKER: "A market maker's. Kept net; its stock options count as already reported.",
    INDIVIDUAL_CLIENT: "One client's. Kept net.",
    OMNIBUS_CLIENT: 'An omnibus account, or one client within it. Kept gross.',
    CLIENT_OFFSET_CLAIM: 'Client positions that are claimed to offset. Kept gross.',
    SINK: 'Trades that have no account yet. Kept gross.',
  },
);

const SINGLE_CLIENT = 'An omnibus account that has been broken down: its holder is the one client behind it.';

@Shape('Account', 'Where positions are held.')
export class Account {
  @Has(() => String, 'Its code.')
  code!: string;

  @Has(() => AccountKindEnum, 'What it is for.')
  kind!: domain.AccountKind;

  @Has(() => Boolean, SINGLE_CLIENT)
  singleClient!: boolean;

  @Has(() => Boolean, 'It came in a fill or a file, and no one has set it up.')
  unassigned!: boolean;
}

const AccountConnection = connectionOf('Account', () => Account);
const AccountPayload = payloadOf('Account', { account: [() => Account, 'The account as it now stands.'] });

@ArgsType()
class AccountsArgs extends SearchArgs {
  @MayHave(() => String, 'Only the accounts that count for this party: its own, and those beneath it.')
  party?: string | null;
}

@InputType({ description: 'An account to set up or change. A field that is left out stays as it is.' })
class AccountInput {
  @Has(() => String, 'Its code.')
  code!: string;

  @Has(() => String, 'The code of its holder.')
  party!: string;

  @MayHave(() => AccountKindEnum, 'INDIVIDUAL_CLIENT for a new account.')
  kind?: domain.AccountKind | null;

  @MayHave(() => String, 'The code of the party that clears it.')
  participant?: string | null;

  @MayHave(() => String, 'The code of a further controller, such as a manager with discretion.')
  controller?: string | null;

  @MayHave(() => Boolean, SINGLE_CLIENT)
  singleClient?: boolean | null;
}

export async function accountOf({ view }: Context, code: string): Promise<domain.Account> {
  return (await view()).structure.account(code);
}

@Resolver(() => Account)
export class AccountResolver {
  @Allow('VIEWER')
  @Query(() => AccountConnection, { description: 'Accounts, by code.' })
  async accounts(
    @Ctx() { app, view }: Context,
    @Args(() => AccountsArgs) args: AccountsArgs,
  ): Promise<Page<domain.Account>> {
    return listAccounts(app, await view(), args);
  }

  @Allow('OPERATOR', { wholeBook: true })
  @Mutation(() => AccountPayload, {
    description: 'Sets up an account or changes it. Its positions move with it at once.',
  })
  accountSet(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => AccountInput, { description: 'The account.' }) input: AccountInput,
  ): Promise<Payload<{ account: domain.Account }>> {
    const { code, party, participant, controller } = input;
    const terms = {
      code,
      party,
      participant,
      controller,
      kind: input.kind ?? undefined,
      singleClient: input.singleClient ?? undefined,
    };
    return attempt(['input'], async () => ({ account: await setAccount(app, actor, terms) }));
  }

  @FieldResolver(() => Party, { description: 'Its holder.' })
  async party(@Root() { party }: domain.Account, @Ctx() { view }: Context): Promise<Party> {
    return partyInSight(party, (await view()).scope);
  }

  @FieldResolver(() => Party, { nullable: true, description: 'A further party that counts it as its own.' })
  async controller(@Root() { controller }: domain.Account, @Ctx() { view }: Context): Promise<Party | null> {
    return controller === null ? null : partyInSight(controller, (await view()).scope);
  }

  @FieldResolver(() => Party, { nullable: true, description: "The party that clears it. Null for the firm's default." })
  async participant(@Root() { participant }: domain.Account, @Ctx() { view }: Context): Promise<Party | null> {
    return participant === null ? null : partyInSight(participant, (await view()).scope);
  }
}
