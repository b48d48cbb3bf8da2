import { initGraphQLTada } from 'gql.tada';
import type { introspection } from './schema';

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from 'gql.tada';

/** Types each operation from `schema.graphql`, by way of the `schema.d.ts` that `npm run typecheck` writes. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; Date: string; DateTime: string; Decimal: string; JSON: unknown };
}>();

type Enums = {
  [Name in keyof introspection['types']]: introspection['types'][Name] extends { enumValues: infer Value }
    ? Value
    : never;
};

export type Enum<Name extends keyof Enums> = Enums[Name];
