import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputType,
  type GraphQLSchema,
} from 'graphql';
import type { AccessRule } from '../../src/domain/access';
import { plainValue } from './book';

const DEPTH = 7;

/** A query, mutation or subscription, as a document that selects all that can be reached from it. */
export interface Operation {
  kind: 'query' | 'mutation' | 'subscription';
  name: string;
  rule: AccessRule | undefined;
  document: string;
  /** False for one such as a calculator, which neither takes nor gives a party or an account. */
  concernsParties: boolean;
  /** By the name of their variables. */
  inputs: Map<string, GraphQLArgument>;
}

export function operationsOf(schema: GraphQLSchema): Operation[] {
  return (['query', 'subscription', 'mutation'] as const).flatMap((kind) =>
    Object.values(schema.getRootType(kind).getFields()).map((root) => {
      const inputs = new Map<string, GraphQLArgument>();
      const select = (field: GraphQLField<unknown, unknown>, path: object[]): string => {
        const type = getNamedType(field.type);
        if (path.includes(field) || (path.length >= DEPTH && !isLeafType(type))) return '';
        const given = field.args
          .filter((arg) => field === root || isNonNullType(arg.type))
          .map((arg) => {
            const variable = field === root ? arg.name : `${field.name}_${arg.name}`;
            inputs.set(variable, arg);
            return `${arg.name}: $${variable}`;
          });
        const call = given.length > 0 ? `${field.name}(${given.join()})` : field.name;
        if (isLeafType(type)) return call;
        const fieldsOf = (shape) =>
          Object.values(shape.getFields())
            .map((inner) => select(inner, [...path, field]))
            .join(' ');
        const inner = isAbstractType(type)
          ? schema.getPossibleTypes(type).map((shape) => `... on ${shape.name} { __typename ${fieldsOf(shape)} }`)
          : [fieldsOf(type)];
        return `${call} { __typename ${inner.join(' ')} }`;
      };
      const selection = select(root, []);
      const declared = [...inputs].map(([variable, { type }]) => `$${variable}: ${type}`).join();
      const document = `${kind}${declared && `(${declared})`} { ${selection} }`;
      const concernsParties = /\b(party|account|participant)\b/.test(document);
      return { concernsParties, kind, name: root.name, rule: root.extensions.access, document, inputs };
    }),
  );
}

/** A place in the variables that takes one scalar: `input.account`, of the type `String`. */
export interface Slot {
  path: string;
  name: string;
  type: string;
}

export function slotsOf({ inputs }: Operation): Slot[] {
  const within = (path: string, name: string, type: GraphQLInputType): Slot[] => {
    const named = getNamedType(type);
    if (!isInputObjectType(named)) return [{ path, name, type: named.name }];
    return Object.values(named.getFields()).flatMap((field) => within(`${path}.${field.name}`, field.name, field.type));
  };
  return [...inputs].flatMap(([variable, { name, type }]) => within(variable, name, type));
}

/** The `given` values at their paths, and a plain one for all else that is required. */
export function variablesOf(operation: Operation, given: Record<string, unknown>): Record<string, unknown> {
  const fill = (entries: [string, { name: string; type: GraphQLInputType }][], prefix: string) => {
    const isGiven = (path: string) => Object.keys(given).some((key) => `${key}.`.startsWith(`${path}.`));
    const wanted = entries.filter(([key, { type }]) => isNonNullType(type) || isGiven(prefix + key));
    return Object.fromEntries(wanted.map(([key, { name, type }]) => [key, valueOf(prefix + key, name, type)]));
  };
  const valueOf = (path: string, name: string, wrapped: GraphQLInputType): unknown => {
    const type = getNullableType(wrapped);
    if (isListType(type)) return [valueOf(path, name, type.ofType)];
    if (isInputObjectType(type)) return fill(Object.entries(type.getFields()), `${path}.`);
    return given[path] ?? (isEnumType(type) ? type.getValues()[0].name : plainValue(name, type.name));
  };
  return fill([...operation.inputs], '');
}
