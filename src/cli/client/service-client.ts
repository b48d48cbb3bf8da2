import { InputError } from '../../domain/errors';
import { codeOf, reasonOf, SetupError } from '../../runtime/setup-error';

type Errors = readonly { readonly message: string }[];

interface Answer {
  readonly data?: Record<string, unknown>;
  readonly errors?: Errors;
  readonly jobId?: string;
}

interface Connection<Node> {
  readonly nodes: Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

const MAX_PAGE = 1000;
const LOST_CONNECTION = new Set<unknown>(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET', 'UND_ERR_HEADERS_TIMEOUT']);

function refuseOn(errors: Errors = []): void {
  if (errors.length > 0) throw new InputError(errors.map(({ message }) => message).join('\n'));
}

/** The public API of a running service. Whatever the service refuses is thrown as an InputError. */
export class ServiceClient {
  readonly url: string;

  constructor(
    url: string,
    readonly key: string,
  ) {
    this.url = url.replace(/(\/graphql)?\/*$/, '');
  }

  /** The value of the operation's one field. */
  async query<T>(query: string, variables: object = {}): Promise<T> {
    const { data } = await this.post('/graphql', 'application/json', JSON.stringify({ query, variables }));
    if (!data) throw this.stranger();
    return Object.values(data)[0] as T;
  }

  /** The payload's selection must include `errors { message }`. */
  async mutate<T>(mutation: string, variables: object = {}): Promise<T> {
    const payload = await this.query<T & { errors: Errors }>(mutation, variables);
    refuseOn(payload.errors);
    return payload;
  }

  /** The query takes `$first` and `$after`, and selects `nodes` and `pageInfo`. */
  async list<Node>(query: string, variables: object = {}, limit = Infinity): Promise<Node[]> {
    const nodes: Node[] = [];
    for (let after: string | null = null; ;) {
      const first = Math.min(MAX_PAGE, limit - nodes.length);
      const page: Connection<Node> = await this.query(query, { ...variables, first, after });
      nodes.push(...page.nodes);
      if (!page.pageInfo.hasNextPage || nodes.length >= limit) return nodes;
      after = page.pageInfo.endCursor;
    }
  }

  /** Gives the id of the import's job. */
  async upload(kind: string, file: Uint8Array | string, options: Record<string, string> = {}): Promise<string> {
    const path = `/imports/${encodeURIComponent(kind)}?${new URLSearchParams(options).toString()}`;
    const { jobId } = await this.post(path, 'application/octet-stream', file);
    if (!jobId) throw this.stranger();
    return jobId;
  }

  private async post(path: string, type: string, body: Uint8Array | string): Promise<Answer> {
    const headers = { authorization: `Bearer ${this.key}`, 'content-type': type };
    const response = await fetch(this.url + path, { method: 'POST', headers, body }).catch((error: Error) => {
      throw this.unanswered(error.cause ?? error);
    });
    if (response.status === 401)
      throw new SetupError(`${this.url} does not know this key, or has revoked it. Check --key or HEADROOM_KEY.`);
    const answer = (await response.json().catch((error: Error) => {
      if (error instanceof SyntaxError) return null;
      throw this.unanswered(error.cause ?? error);
    })) as Answer | null;
    refuseOn(answer?.errors);
    if (!answer || !response.ok) throw this.stranger(`HTTP ${response.status}`);
    return answer;
  }

  private unanswered(cause: unknown): SetupError {
    return new SetupError(
      LOST_CONNECTION.has(codeOf(cause))
        ? `The connection to ${this.url} broke before the answer came: ${reasonOf(cause)}. ` +
            'The request may have been carried out: check before you send it again.'
        : `Cannot reach Headroom at ${this.url}: ${reasonOf(cause)}. ` +
            'Start the service, or give its address with --url or HEADROOM_URL.',
    );
  }

  private stranger(what = 'something else'): SetupError {
    return new SetupError(
      `${this.url} did not answer as Headroom does, but with ${what}. Check --url or HEADROOM_URL.`,
    );
  }
}
