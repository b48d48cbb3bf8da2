import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { Extensions } from 'type-graphql';
import { requireAccess, type AccessRule, type Role } from '../../domain/access';
import type { Context } from './context';

/** Who may call an operation. Every query, mutation and subscription must have one. */
export function Allow(role: Role, { wholeBook = false } = {}): MethodDecorator {
  return Extensions({ access: { role, wholeBook } satisfies AccessRule });
}

type Resolve = GraphQLFieldResolver<unknown, Context>;

/** Enforces the rules in the schema itself, so that HTTP and WebSocket cannot differ. */
export function guardOperations(schema: GraphQLSchema): GraphQLSchema {
  for (const field of fieldsOf(schema.getQueryType())) field.resolve = guarded(field, field.resolve);
  for (const field of fieldsOf(schema.getMutationType())) {
    const mutate = guarded(field, field.resolve);
    field.resolve = async (source, args, context: Context, info) => {
      const payload: unknown = await mutate(source, args, context, info);
      context.refresh();
      return payload;
    };
  }
  for (const field of fieldsOf(schema.getSubscriptionType())) {
    const { resolve = defaultFieldResolver } = field;
    field.subscribe = guarded(field, field.subscribe);
    field.resolve = (source, args, context: Context, info) => {
      context.refresh();
      return resolve(source, args, context, info);
    };
  }
  return schema;
}

function fieldsOf(type: GraphQLObjectType | null | undefined): GraphQLField<unknown, Context>[] {
  return Object.values(type?.getFields() ?? {}) as GraphQLField<unknown, Context>[];
}

function guarded(
  { name, extensions }: GraphQLField<unknown, Context>,
  resolve: Resolve = defaultFieldResolver,
): Resolve {
  const rule = extensions.access as AccessRule | undefined;
  if (!rule) throw new Error(`The operation ${name} has no access rule`);
  return (source, args, context, info) => {
    requireAccess(context.actor, rule, name);
    return resolve(source, args, context, info);
  };
}
