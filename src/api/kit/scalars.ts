import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from 'graphql';
import { GraphQLJSON } from 'graphql-scalars';
import { Decimal, parseDecimal } from '../../domain/decimal';
import { InputError } from '../../domain/errors';
import { formatFixed } from '../../domain/fixed';
import { formatInstant, parseDate, parseInstant } from '../../domain/time';

function textScalar<T>(
  name: string,
  description: string,
  parse: (text: string) => T,
  serialize: (value: unknown) => string,
): GraphQLScalarType<T, string> {
  const read = (value: unknown, node?: ValueNode): T => {
    try {
      if (typeof value !== 'string') throw new InputError(`A ${name} is sent as a string.`);
      return parse(value);
    } catch (error) {
      throw error instanceof InputError ? new GraphQLError(error.message, { nodes: node }) : error;
    }
  };
  return new GraphQLScalarType({
    name,
    description,
    serialize,
    // A whole number is exact as it is. A fraction sent as a JSON number has already been through a float.
    parseValue: (value) => read(Number.isSafeInteger(value) ? String(value) : value),
    parseLiteral: (node) =>
      read(node.kind === Kind.STRING || node.kind === Kind.INT || node.kind === Kind.FLOAT ? node.value : null, node),
  });
}

/** A resolver may give a `Decimal`, a `Fixed`, or the text of a numeric column. */
export const DecimalScalar = textScalar(
  'Decimal',
  'An exact decimal, sent as a string with no exponent.',
  parseDecimal,
  (value) => (typeof value === 'bigint' ? formatFixed(value) : new Decimal(value as Decimal | string).toFixed()),
);

export const DateScalar = textScalar('Date', 'A Hong Kong calendar date, YYYY-MM-DD.', parseDate, String);

export const DateTimeScalar = textScalar(
  'DateTime',
  'An instant in ISO 8601, with its offset.',
  (text) => {
    const instant = parseInstant(text);
    if (!/(Z|[+-]\d\d:?\d\d)$/.test(text)) throw new InputError(`${text} has no offset. Hong Kong's is +08:00.`);
    return instant;
  },
  (value) => formatInstant(new Date(value as Date | string)),
);

export const JsonScalar = new GraphQLScalarType({
  ...GraphQLJSON.toConfig(),
  description: 'Any JSON value.',
  specifiedByURL: null,
});
