import { GraphQLError, isObjectType, type GraphQLField, type GraphQLSchema } from 'graphql';
import { QUOTAS, type Quota, type Quotas } from '../../runtime/quotas';
import type { Context } from './context';

export type RefusalCode = 'UNAUTHENTICATED' | 'TOO_LARGE' | 'TOO_COMPLEX' | 'RATE_LIMITED' | 'UNAVAILABLE';

/** Turns a request away for what it is, and not for what it says. HTTP and WebSocket give the same one. */
export class Refusal extends GraphQLError {
  constructor(
    readonly code: RefusalCode,
    message: string,
    details: object = {},
  ) {
    super(message, { extensions: { code, ...details } });
  }
}

/** `#` stands for the quota. Those about sockets must fit the 123 bytes of a closing reason. */
const REFUSALS: Record<Quota, readonly [RefusalCode, string]> = {
  bodyBytes: ['TOO_LARGE', 'The request is over # bytes. Split it, or send it as a file.'],
  uploadBytes: ['TOO_LARGE', 'The file is over # bytes. Compress it, or split it.'],
  tokens: ['TOO_COMPLEX', 'The document has over # tokens. Send its data as variables.'],
  fields: ['TOO_COMPLEX', 'The document selects over # fields. Split it.'],
  depth: ['TOO_COMPLEX', 'The document is nested over # deep. Ask for the deeper part by itself.'],
  aliases: ['TOO_COMPLEX', 'The operation has over # fields with an alias or arguments. Split it.'],
  cost: ['TOO_COMPLEX', 'The operation may cost over # values. Give its pages a smaller `first`.'],
  nodes: ['TOO_COMPLEX', 'The answer has over # nodes. Give its pages a smaller `first`.'],
  requestsPerSecond: ['RATE_LIMITED', 'This key has sent over # requests a second. Wait a second, and send it again.'],
  operationsPerKey: ['RATE_LIMITED', 'This key has # operations open. Wait for one to end.'],
  socketsPerKey: ['RATE_LIMITED', 'This key has # sockets open. Close one, or share it.'],
  sockets: ['RATE_LIMITED', 'The service has # sockets open. Try again later.'],
};

export function overQuota(quota: Quota, quotas: Quotas): Refusal {
  const [code, message] = REFUSALS[quota];
  const maximum = quotas[quota];
  return new Refusal(code, message.replace('#', String(maximum)), { setting: QUOTAS[quota].setting, maximum });
}

export const isPaged = ({ args }: GraphQLField<unknown, unknown>): boolean => args.some(({ name }) => name === 'first');

/** An operation's cost is only an estimate, so the nodes that its pages really give are counted too. */
export function countPages(schema: GraphQLSchema): GraphQLSchema {
  const fields = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => Object.values(type.getFields()));
  for (const field of fields.filter(isPaged)) {
    const { resolve } = field;
    if (!resolve) continue;
    field.resolve = async (source, args, context: Context, info) => {
      context.countNodes(0);
      const page = (await resolve(source, args, context, info)) as { nodes?: readonly unknown[] } | null;
      context.countNodes(page?.nodes?.length ?? 0);
      return page;
    };
  }
  return schema;
}
