import { Command, InvalidArgumentError } from 'commander';
import { ROLES } from '../../domain/access';
import { InputError, quoted } from '../../domain/errors';
import {
  asEnumValue,
  clientCommand,
  collect,
  connect,
  print,
  shortInstant,
  type ClientOptions,
} from '../client/command';
import type { ServiceClient } from '../client/service-client';
import { formatTable } from '../table';

const KEY_FIELDS = 'id name role parties createdAt createdBy revokedAt revokedBy';
const ROLE_NAMES = ROLES.join(', ').toLowerCase();

interface ApiKey {
  readonly id: string;
  readonly name: string;
  readonly role: string;
  readonly parties: readonly string[] | null;
  readonly createdAt: string;
  readonly revokedAt: string | null;
}

interface CreateOptions extends ClientOptions {
  readonly role: string;
  readonly party?: string[];
}

export function keyCommand(): Command {
  return new Command('key')
    .description("manage a running service's API keys")
    .addCommand(
      clientCommand('create', 'make a key, and print its secret this once')
        .argument('<name>', 'the name that its changes are recorded under')
        .requiredOption('--role <role>', `what it may do: ${ROLE_NAMES}`, parseRole)
        .option('--party <code>', 'confine it to this party and all beneath it; may be repeated', collect)
        .action(create),
    )
    .addCommand(
      clientCommand('list', 'list the keys, revoked ones included').action(async (options: ClientOptions) =>
        print(options, await readKeys(connect(options)), keyTable),
      ),
    )
    .addCommand(
      clientCommand('revoke', 'revoke a key for good').argument('<name>', "the key's name, or its id").action(revoke),
    );
}

async function create(name: string, options: CreateOptions): Promise<void> {
  const { apiKey, secret } = await connect(options).mutate<{ apiKey: ApiKey; secret: string }>(
    `mutation($input: ApiKeyInput!) { apiKeyCreate(input: $input) { apiKey { ${KEY_FIELDS} } secret errors { message } } }`,
    { input: { name, role: options.role, parties: options.party } },
  );
  // The secret is alone on standard output, so that a script can capture it.
  console.error(`Made the ${apiKey.role} key ${quoted(name)}. Its secret is shown only this once.`);
  print(options, { ...apiKey, secret }, () => secret);
}

async function revoke(name: string, options: ClientOptions): Promise<void> {
  const client = connect(options);
  const keys = await readKeys(client);
  const key = keys.find(({ id }) => id === name) ?? keys.find((candidate) => candidate.name === name);
  if (!key) throw new InputError(`No key has the name or id ${quoted(name)}. \`headroom key list\` shows them.`);
  const { apiKey } = await client.mutate<{ apiKey: ApiKey }>(
    `mutation($id: ID!) { apiKeyRevoke(id: $id) { apiKey { ${KEY_FIELDS} } errors { message } } }`,
    { id: key.id },
  );
  print(options, apiKey, () => `The key ${quoted(apiKey.name)} is revoked.`);
}

function readKeys(client: ServiceClient): Promise<ApiKey[]> {
  return client.list(
    `query($first: Int, $after: String) {
      apiKeys(first: $first, after: $after) { nodes { ${KEY_FIELDS} } pageInfo { hasNextPage endCursor } }
    }`,
  );
}

function keyTable(keys: readonly ApiKey[]): string {
  return formatTable<ApiKey>(
    [
      { heading: 'Name', text: (key) => key.name },
      { heading: 'Role', text: (key) => key.role },
      { heading: 'Parties', text: (key) => key.parties?.join(', ') ?? '(all)' },
      { heading: 'Made', text: (key) => shortInstant(key.createdAt) },
      { heading: 'Revoked', text: (key) => key.revokedAt && shortInstant(key.revokedAt) },
      { heading: 'Id', text: (key) => key.id },
    ],
    keys,
  );
}

function parseRole(text: string): string {
  const role = ROLES.find((known) => known === asEnumValue(text));
  if (!role) throw new InvalidArgumentError(`The roles are ${ROLE_NAMES}.`);
  return role;
}
