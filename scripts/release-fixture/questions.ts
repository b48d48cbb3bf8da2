import { getNamedType, isObjectType, isLeafType, isRequiredArgument } from 'graphql';
import type { GraphQLField, GraphQLObjectType, GraphQLSchema } from 'graphql';

type Field = GraphQLField<unknown, unknown>;

/** These tell of the release and not of the store, so a later release may answer them otherwise. */
const OF_THE_RELEASE = new Set(['clock', 'jobKinds', 'productFamilies', 'source', 'confidence', 'explanation']);
const KEYS = ['code', 'name', 'id'];
/** An object further from its list than this is only named. */
const DEPTH = 2;

/** For queries that cannot be asked without. */
const ARGUMENTS: Readonly<Record<string, string>> = {
  breachDays: 'from: "2026-03-02"',
  limitHistories: 'party: "HEDGED-FUND", from: "2026-03-02"',
  limitProjections: 'party: "HEDGED-FUND"',
  limitUsagesAsAt: 'at: "2026-03-06T12:00:00+08:00"',
  marketState: 'series: "HTIH6"',
  orderCheck: 'order: { account: "ALPHA-1", series: "HTIH6", side: BUY, quantity: 10000 }',
  positionsAsAt: 'at: "2026-03-06T12:00:00+08:00"',
  seriesAdjustments: 'series: "XBN47.50F6"',
};

const isAskable = ({ name, args }: Field): boolean => !OF_THE_RELEASE.has(name) && !args.some(isRequiredArgument);

/** A query for each field of `Query` that reads the store, found from the schema so that none is forgotten. */
export function questionsOf(schema: GraphQLSchema): { field: string; query: string }[] {
  return Object.values(schema.getQueryType()?.getFields() ?? {})
    .filter((field) => isAskable(field) || field.name in ARGUMENTS)
    .map((field: Field) => {
      const given = ARGUMENTS[field.name];
      return { field: field.name, query: `{ ${select(field, DEPTH, given ? `(${given})` : '')} }` };
    });
}

function select(field: Field, depth: number, given = ''): string {
  const type = getNamedType(field.type);
  if (isLeafType(type)) return field.name + given;
  const selection = isObjectType(type) ? selectionOf(type, depth) : '';
  return selection && `${field.name}${given} { ${selection} }`;
}

function selectionOf(type: GraphQLObjectType, depth: number): string {
  const fields = type.getFields();
  if (fields.nodes) return depth === DEPTH ? select(fields.nodes, depth) : '';
  const key = KEYS.find((name) => name in fields);
  if (key && depth < DEPTH) return key;
  if (depth === 0) return '';
  return Object.values(fields)
    .filter(isAskable)
    .map((field) => select(field, depth - 1))
    .filter(Boolean)
    .join(' ');
}
