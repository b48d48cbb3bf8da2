import { randomUUID } from 'node:crypto';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { eventually } from './eventually';

const EVENT_FIELDS = `cursor type at party { code } family { code } kind basis bucket status previousStatus breachId
  exposure limit message details cause { type reference by }`;
const JOB_FIELDS = 'id kind state progress attempt result error createdBy';

/** A fill with a fresh id. A negative quantity sells. */
export function fill(account: string, series: string, quantity: number, rest: object = {}) {
  return {
    id: randomUUID(),
    account,
    series,
    side: quantity < 0 ? 'SELL' : 'BUY',
    quantity: Math.abs(quantity),
    ...rest,
  };
}

/** Puts the codes of a node's party and family in their place, which makes expectations shorter. */
export function flat(node) {
  return { ...node, party: node.party?.code, family: node.family?.code ?? null };
}

/** A socket's closing event, without the socket that would fill the screen. */
const closureOf = (event) => ({ code: event.code, reason: event.reason ?? event.message });

/** Talks to a service as any user would: over HTTP and WebSocket, with one key. */
export class ApiClient {
  constructor(
    readonly url: string,
    readonly key: string,
  ) {}

  fetch(path: string, init: RequestInit = {}) {
    return fetch(this.url + path, { ...init, headers: { authorization: `Bearer ${this.key}`, ...init.headers } });
  }

  /** The whole answer, errors included. */
  async request(query: string, variables: object = {}) {
    const headers = { 'content-type': 'application/json' };
    const response = await this.fetch('/graphql', {
      method: 'POST',
      headers,
      body: JSON.stringify({ query, variables }),
    });
    return JSON.parse(await response.text());
  }

  /** The value of the operation's first field. It throws on a GraphQL error. */
  async get(query: string, variables: object = {}) {
    const { data, errors } = await this.request(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return data[Object.keys(data)[0]];
  }

  /** A mutation that must succeed. Its selection must include `errors`. */
  async mutate(query: string, variables: object = {}) {
    const payload = await this.get(query, variables);
    if (payload.errors.length > 0) throw new Error(JSON.stringify(payload.errors));
    return payload;
  }

  /** Every node of a list. `list('positions', 'long', 'account: "A"')` */
  async list(field: string, selection: string, args = '') {
    const query = `query($after: String) { ${field}(first: 1000, after: $after, ${args}) { nodes { ${selection} } pageInfo { hasNextPage endCursor } } }`;
    const nodes = [];
    for (let after = null; ;) {
      const page = await this.get(query, { after });
      nodes.push(...page.nodes);
      if (!page.pageInfo.hasNextPage) return nodes;
      after = page.pageInfo.endCursor;
    }
  }

  async record(...fills: object[]) {
    const mutation =
      'mutation($fills: [FillInput!]!) { fillsRecord(fills: $fills) { results { id outcome message flags } } }';
    return (await this.get(mutation, { fills })).results;
  }

  /** The payload of a mutation, refused or not. `attempt('fillBust(id: "F1")')` */
  attempt(call: string, selection = '') {
    return this.get(`mutation { ${call} { errors { code message path } ${selection} } }`);
  }

  /** The same, for one that must succeed. */
  change(call: string, selection = '') {
    return this.mutate(`mutation { ${call} { errors { message } ${selection} } }`);
  }

  correct(id: string, replacement: object) {
    return this.get(
      'mutation($id: ID!, $replacement: FillInput!) { fillCorrect(id: $id, replacement: $replacement) { errors { code } fill { id corrects executedAt } } }',
      { id, replacement },
    );
  }

  /** Posts a file and gives its job's id at once. */
  async submit(kind: string, body: string | Buffer, options: Record<string, string> = {}): Promise<string> {
    const response = await this.fetch(`/imports/${kind}?${new URLSearchParams(options)}`, { method: 'POST', body });
    const text = await response.text();
    if (response.status !== 202) throw new Error(`${response.status}: ${text}`);
    return JSON.parse(text).jobId;
  }

  async usages(args = '') {
    return (
      await this.list(
        'limitUsages',
        'party { code } family { code } kind basis bucket exposure limit headroom status flags',
        args,
      )
    ).map(flat);
  }

  async positions(args = '') {
    const nodes = await this.list('positions', 'account { code } series { name } long short', args);
    return nodes.map(({ account, series, long, short }) => ({
      account: account.code,
      series: series.name,
      long,
      short,
    }));
  }

  /** The log less the notices of reports, which come by schedule whenever a test's clock passes a close. */
  async limitEvents(args = '') {
    return (await this.events(args)).filter(({ type }) => !type.startsWith('REPORT_'));
  }

  async events(args = '') {
    return (await this.list('breachEvents', EVENT_FIELDS, args)).map(flat);
  }

  /** Waits for a job to end, in whatever state. */
  finished(id: string) {
    return eventually(async () => {
      const job = await this.get(`query($id: ID!) { job(id: $id) { ${JOB_FIELDS} } }`, { id });
      if (job.state === 'QUEUED' || job.state === 'RUNNING') throw new Error(`The job is still ${job.state}`);
      return job;
    });
  }

  async runJob(kind: string, parameters?: object, dryRun?: boolean) {
    const { job } = await this.mutate(
      'mutation($kind: String!, $parameters: JSON, $dryRun: Boolean) { jobEnqueue(kind: $kind, parameters: $parameters, dryRun: $dryRun) { job { id } errors { message } } }',
      { kind, parameters, dryRun },
    );
    return this.finished(job.id);
  }

  /** Posts a file and gives its job once it has ended. */
  async upload(kind: string, body: string | Buffer, options: Record<string, string> = {}) {
    return this.finished(await this.submit(kind, body, options));
  }

  /** An import that must succeed. Gives its result. */
  async load(kind: string, body: string | Buffer, options?: Record<string, string>) {
    const job = await this.upload(kind, body, options);
    if (job.state !== 'SUCCEEDED') throw new Error(job.error);
    return job.result;
  }

  /** A client with a new key. */
  async withKey(role: string, parties?: string[], name = `${role}-${randomUUID()}`) {
    const { secret, apiKey } = await this.mutate(
      'mutation($input: ApiKeyInput!) { apiKeyCreate(input: $input) { secret apiKey { id } errors { message } } }',
      { input: { name, role, parties } },
    );
    return Object.assign(new ApiClient(this.url, secret), { keyId: apiKey.id, name });
  }

  /** Opens a socket for one operation, and collects what comes over it. */
  subscribe(query: string, variables: Record<string, unknown> = {}) {
    const socket = createClient({
      url: `${this.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: { authorization: `Bearer ${this.key}` },
      retryAttempts: 0,
    });
    const subscription = { received: [], errors: [], close: async () => socket.dispose() };
    socket.subscribe(
      { query, variables },
      {
        next: ({ data, errors }) =>
          errors ? subscription.errors.push(...errors) : subscription.received.push(Object.values(data)[0]),
        error: (error) => subscription.errors.push(...(Array.isArray(error) ? error : [closureOf(error)])),
        complete: () => undefined,
      },
    );
    return subscription;
  }

  follow(args = 'after: "0"') {
    return this.subscribe(`subscription { breachEvents${args && `(${args})`} { ${EVENT_FIELDS} } }`);
  }
}
