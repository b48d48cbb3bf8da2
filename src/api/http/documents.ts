import { GraphQLError, parse, validate, type DocumentNode, type GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Quotas } from '../../runtime/quotas';
import { overQuota } from '../kit/quotas';
import { measure, valuesIn, type Cost } from './measure';

/** In characters. A longer document holds its own data, and will not come again. */
const CACHE = { maxSize: 1_000_000, maxEntrySize: 50_000 };

export interface OperationRequest {
  readonly query: string;
  readonly operationName?: unknown;
  readonly variables?: unknown;
}

interface Measured {
  readonly document: DocumentNode;
  readonly costs: ReadonlyMap<unknown, Cost>;
}

/** Holds operations to the quotas on their shape and cost. A document that has been seen costs one look-up. */
export class Documents {
  private readonly measured = new LRUCache<string, Measured>({
    ...CACHE,
    sizeCalculation: (_measured, query) => query.length,
  });
  private readonly validated = new WeakMap<DocumentNode, readonly GraphQLError[]>();

  constructor(
    readonly schema: GraphQLSchema,
    private readonly quotas: Quotas,
  ) {}

  /** Throws a `Refusal`, or a syntax error. */
  admit({ query, operationName, variables }: OperationRequest): DocumentNode {
    const { document, costs } = this.measured.get(query) ?? this.read(query);
    const cost = costs.get(operationName) ?? costs.values().next().value;
    if (cost && valuesIn(cost, variables as Record<string, unknown> | undefined) > this.quotas.cost)
      throw overQuota('cost', this.quotas);
    return document;
  }

  errorsIn(document: DocumentNode): readonly GraphQLError[] {
    const errors = this.validated.get(document) ?? validate(this.schema, document);
    this.validated.set(document, errors);
    return errors;
  }

  private read(query: string): Measured {
    const { schema, quotas } = this;
    try {
      const document = parse(query, { maxTokens: quotas.tokens });
      const measured = { document, costs: measure(schema, document, quotas) };
      this.measured.set(query, measured);
      return measured;
    } catch (error) {
      if (error instanceof GraphQLError)
        throw error.message.endsWith('tokens. Parsing aborted.') ? overQuota('tokens', quotas) : error;
      // The parser recurses, so nesting by the thousand overflows the stack before it can be measured.
      throw (error as Error).name === 'RangeError' ? overQuota('depth', quotas) : error;
    }
  }
}
