import { InputError } from '../domain/errors';
import { compareText } from '../domain/text';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export interface PageRequest {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface Page<T> {
  readonly nodes: readonly T[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** A list's order: the values of a node that it is sorted by, and what each must look like. */
export interface Order<T> {
  readonly shape: readonly ('text' | 'integer')[];
  readonly valuesOf: (node: T) => readonly (string | number)[];
}

export const BY_CODE: Order<{ readonly code: string }> = { shape: ['text'], valuesOf: ({ code }) => [code] };
export const BY_SEQUENCE: Order<{ readonly sequence: number }> = {
  shape: ['integer'],
  valuesOf: ({ sequence }) => [sequence],
};

export function pageSize({ first }: PageRequest): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size < 0 || size > MAX_PAGE_SIZE)
    throw new InputError(`first must be from 0 to ${MAX_PAGE_SIZE}.`, 'INVALID', ['first']);
  return size;
}

/** `read` gets the sort values of the last node seen (none at the start), and gives the nodes after them. */
export async function readPage<T>(
  request: PageRequest,
  order: Order<NoInfer<T>>,
  read: (after: readonly string[], limit: number) => Promise<readonly T[]> | readonly T[],
): Promise<Page<T>> {
  const size = pageSize(request);
  const found = await read(request.after == null ? [] : decodeCursor(request.after, order), size + 1);
  const nodes = found.slice(0, size);
  const last = nodes.at(-1);
  const endCursor =
    last === undefined ? null : Buffer.from(JSON.stringify(order.valuesOf(last).map(String))).toString('base64url');
  return { nodes, pageInfo: { hasNextPage: found.length > size, endCursor } };
}

/** Pages a list that is held in memory, in the order of a key that no two nodes share. */
export function pageOf<T>(request: PageRequest, nodes: readonly T[], keyOf: (node: T) => string): Promise<Page<T>> {
  return readPage<T>(request, { shape: ['text'], valuesOf: (node) => [keyOf(node)] }, ([after], limit) =>
    nodes
      .filter((node) => after === undefined || keyOf(node) > after)
      .sort((a, b) => compareText(keyOf(a), keyOf(b)))
      .slice(0, limit),
  );
}

export function mapPage<T, U>({ nodes, pageInfo }: Page<T>, convert: (node: T) => U): Page<U> {
  return { nodes: nodes.map(convert), pageInfo };
}

const SHAPES = { text: /^[^\0]*$/, integer: /^-?\d{1,16}$/ };

function decodeCursor(cursor: string, { shape }: Pick<Order<never>, 'shape'>): string[] {
  try {
    const values: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    const fits = (value: unknown, index: number): value is string =>
      typeof value === 'string' && SHAPES[shape[index] ?? 'text'].test(value);
    if (Array.isArray(values) && values.length === shape.length && values.every(fits)) return values;
  } catch {
    // Refused below, like any other cursor that this list did not give.
  }
  throw new InputError(
    'That cursor is not one of this list, in this order. Use the endCursor of its last page.',
    'INVALID',
    ['after'],
  );
}
