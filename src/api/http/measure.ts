import {
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  type DocumentNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Quota, Quotas } from '../../runtime/quotas';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../services/paging';
import { isPaged, overQuota } from '../kit/quotas';

/** A list within a node is mostly short, and counting each as a full page would refuse honest queries. */
const INNER_PAGE_SIZE = 10;

/** The values that a selection gives: its own fields, and those of each page in it, once for each node. */
export interface Cost {
  fields: number;
  readonly pages: { readonly variable: string | undefined; readonly size: number; readonly each: Cost }[];
}

export function valuesIn({ fields, pages }: Cost, variables: Readonly<Record<string, unknown>> | undefined): number {
  let values = fields;
  for (const { variable, size, each } of pages) {
    const given = variable === undefined ? undefined : variables?.[variable];
    values +=
      Math.max(1, Math.min(typeof given === 'number' ? given : size, MAX_PAGE_SIZE)) * valuesIn(each, variables);
  }
  return values;
}

/**
 * Gives the cost of each operation, by name, and refuses a document of too great a shape. It comes before validation,
 * whose time grows with the square of the fields, so it passes over whatever is invalid.
 */
export function measure(schema: GraphQLSchema, document: DocumentNode, quotas: Quotas): Map<string | undefined, Cost> {
  const check = (quota: Quota, used: number): void => {
    if (used > quotas[quota]) throw overQuota(quota, quotas);
  };
  const definitions = document.definitions.filter((definition) => 'selectionSet' in definition);
  check(
    'fields',
    definitions.reduce((sum, { selectionSet }) => sum + selectionsIn(selectionSet), 0),
  );
  const fragments = new Map(
    definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION).map((node) => [node.name.value, node]),
  );

  const costOf = (operation: OperationDefinitionNode): Cost => {
    const total: Cost = { fields: 0, pages: [] };
    const entered = new Set<unknown>();
    let [fields, aliases] = [0, 0];

    const walk = (
      set: SelectionSetNode,
      type: GraphQLNamedType | null | undefined,
      depth: number,
      cost: Cost,
    ): void => {
      check('depth', depth);
      for (const node of set.selections) {
        check('fields', (fields += 1));
        if (node.kind !== Kind.FIELD) {
          const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
          if (!fragment || entered.has(fragment)) continue;
          const { selectionSet, typeCondition } = fragment;
          entered.add(fragment);
          walk(selectionSet, typeCondition ? schema.getType(typeCondition.name.value) : type, depth, cost);
          entered.delete(fragment);
          continue;
        }
        if (node.alias ?? node.arguments?.length) check('aliases', (aliases += 1));
        cost.fields += 1;
        if (!node.selectionSet) continue;
        const field = isObjectType(type) || isInterfaceType(type) ? type.getFields()[node.name.value] : undefined;
        const page = field && isPaged(field) && pageOf(node, operation, cost === total);
        if (page) cost.pages.push(page);
        walk(node.selectionSet, getNamedType(field?.type), depth + 1, page ? page.each : cost);
      }
    };
    walk(operation.selectionSet, schema.getRootType(operation.operation), 1, total);
    return total;
  };
  return new Map(
    definitions
      .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
      .map((node) => [node.name?.value, costOf(node)]),
  );
}

function selectionsIn({ selections }: SelectionSetNode): number {
  return selections.reduce(
    (sum, node) => sum + 1 + ('selectionSet' in node && node.selectionSet ? selectionsIn(node.selectionSet) : 0),
    0,
  );
}

function pageOf(field: FieldNode, operation: OperationDefinitionNode, outermost: boolean): Cost['pages'][number] {
  const first = field.arguments?.find(({ name }) => name.value === 'first')?.value;
  const variable = first?.kind === Kind.VARIABLE ? first.name.value : undefined;
  const declared = operation.variableDefinitions?.find((definition) => definition.variable.name.value === variable);
  const literal = declared?.defaultValue ?? first;
  const unsaid = outermost ? DEFAULT_PAGE_SIZE : INNER_PAGE_SIZE;
  return {
    variable,
    size: literal?.kind === Kind.INT ? Number(literal.value) : unsaid,
    each: { fields: 0, pages: [] },
  };
}
