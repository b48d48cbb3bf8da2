import { GraphQLError, isObjectType, type GraphQLFieldResolver, type GraphQLSchema } from 'graphql';
import { InputError } from '../../domain/errors';

type Resolve = GraphQLFieldResolver<unknown, unknown>;

/**
 * graphql-js takes any error with a `path` for one of its own that is already located. A bare `InputError` would so
 * lose its place in the answer, and close a WebSocket. Only operations and fields with arguments can refuse.
 */
export function locateRefusals(schema: GraphQLSchema): GraphQLSchema {
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      if (field.args.length === 0 && !roots.includes(type)) continue;
      field.resolve &&= wrappingRefusals(field.resolve);
      field.subscribe &&= wrappingRefusals(field.subscribe);
    }
  }
  return schema;
}

function wrappingRefusals(resolve: Resolve): Resolve {
  return async (...parameters) => {
    try {
      return await resolve(...parameters);
    } catch (error) {
      throw error instanceof InputError ? new GraphQLError(error.message, { originalError: error }) : error;
    }
  };
}
