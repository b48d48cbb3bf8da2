import { Arg, Args, Ctx, ID, InputType, Mutation, Query, Resolver } from 'type-graphql';
import type { Actor, Role } from '../../domain/access';
import { createKey, listKeys, revokeKey, type KeyRequest } from '../../services/keys';
import type { Page } from '../../services/paging';
import {
  Allow,
  attempt,
  connectionOf,
  DateTimeScalar,
  enumType,
  Has,
  MayHave,
  PageArgs,
  payloadOf,
  Shape,
  type Context,
  type Payload,
} from '../kit';

const RoleEnum = enumType<Role>('Role', 'What a key may do. Each role may do all that those before it may.', {
  VIEWER: 'Read and subscribe.',
  FEED: 'Send fills, orders and market data.',
  OPERATOR: 'Change positions, parties, rules and limits, acknowledge breaches, and run jobs.',
  ADMIN: 'Manage keys, and read the audit trail.',
});

@Shape('Viewer', 'Whoever is asking.')
@InputType('ApiKeyInput', { description: 'A key to make.' })
class Viewer implements Actor, KeyRequest {
  @Has(() => String, 'The name that its changes are recorded under. It is never reused.')
  name!: string;

  @Has(() => RoleEnum, 'What it may do.')
  role!: Role;

  @MayHave(
    () => [String],
    'The codes of the parties that it is confined to, with all beneath them. Null for the whole book.',
  )
  parties!: readonly string[] | null;
}

@Shape('ApiKey', 'A key. Only a hash of its secret is stored.')
class ApiKey extends Viewer {
  @Has(() => ID, 'Its id.')
  id!: string;

  @Has(() => DateTimeScalar, 'When it was made.')
  createdAt!: Date;

  @Has(() => String, 'The name of the key that made it.')
  createdBy!: string;

  @MayHave(() => DateTimeScalar, 'Null while it works.')
  revokedAt!: Date | null;

  @MayHave(() => String, 'The name of the key that revoked it.')
  revokedBy!: string | null;
}

const ApiKeyConnection = connectionOf('ApiKey', () => ApiKey);
const ApiKeyPayload = payloadOf('ApiKey', { apiKey: [() => ApiKey, 'The key as it now stands.'] });
const ApiKeyCreatePayload = payloadOf('ApiKeyCreate', {
  apiKey: [() => ApiKey, 'The new key.'],
  secret: [() => String, 'Its secret, which is shown this once.'],
});

@Resolver()
export class KeyResolver {
  @Allow('VIEWER')
  @Query(() => Viewer, { description: 'The key or token that is asking.' })
  viewer(@Ctx() { actor }: Context): Viewer {
    return actor;
  }

  @Allow('ADMIN', { wholeBook: true })
  @Query(() => ApiKeyConnection, { description: 'Keys, by name, revoked ones included.' })
  apiKeys(@Ctx() { app }: Context, @Args(() => PageArgs) page: PageArgs): Promise<Page<ApiKey>> {
    return listKeys(app, page);
  }

  @Allow('ADMIN', { wholeBook: true })
  @Mutation(() => ApiKeyCreatePayload, { description: 'Makes a key.' })
  apiKeyCreate(
    @Ctx() { app, actor }: Context,
    @Arg('input', () => Viewer, { description: 'The key.' }) input: KeyRequest,
  ): Promise<Payload<{ apiKey: ApiKey; secret: string }>> {
    return attempt(['input'], () => createKey(app, actor, input).then(({ key, secret }) => ({ apiKey: key, secret })));
  }

  @Allow('ADMIN', { wholeBook: true })
  @Mutation(() => ApiKeyPayload, {
    description: 'Revokes a key for good, closes its sockets, and cancels its unfinished jobs.',
  })
  apiKeyRevoke(
    @Ctx() { app, actor }: Context,
    @Arg('id', () => ID, { description: "The key's id." }) id: string,
  ): Promise<Payload<{ apiKey: ApiKey }>> {
    return attempt([], async () => ({ apiKey: await revokeKey(app, actor, id) }));
  }
}
