import { EventEmitter, once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { createClient, type Client } from 'graphql-ws';
import { WebSocket } from 'ws';
import { waitForJob } from '../client/jobs';
import type { ServiceClient } from '../client/service-client';

/** Time to read a step, when someone is watching. */
const PAUSE_MS = 1200;

interface HeardEvent {
  readonly cursor: string;
  readonly type: string;
  readonly party: { readonly code: string } | null;
  readonly family: { readonly code: string } | null;
  readonly previousStatus: string | null;
  readonly status: string | null;
  readonly message: string | null;
}

export interface DemoFill {
  readonly account: string;
  readonly series: string;
  readonly side: 'BUY' | 'SELL';
  readonly quantity: number;
}

/** One part of the demo. Scenes run in order, on one book. */
export type Scene = (stage: Stage) => Promise<void>;

/** What scenes act through: the public API, as any user has it. Every event is printed as the subscription gives it. */
export class Stage {
  private readonly socket: Client;
  private readonly heard = new EventEmitter();
  private cursor = '0';
  private fills = 0;
  private deafness: Error | undefined;

  constructor(
    readonly client: ServiceClient,
    private readonly stopping: AbortSignal,
  ) {
    this.socket = createClient({
      url: `${client.url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: { authorization: `Bearer ${client.key}` },
      retryAttempts: 0,
    });
    this.listen().catch((cause: unknown) => {
      this.deafness = new Error("The demo's subscription failed.", { cause });
      this.heard.emit('event');
    });
  }

  async say(text: string): Promise<void> {
    await setTimeout(process.stdout.isTTY ? PAUSE_MS : 0, null, { signal: this.stopping });
    console.log(`\n${text}`);
  }

  async load(kind: string, lines: readonly string[]): Promise<void> {
    const job = await waitForJob(this.client, await this.client.upload(kind, lines.join('\n')));
    if (job.state !== 'SUCCEEDED') throw new Error(`The demo could not load its ${kind}: ${job.error}`);
    await this.catchUp();
  }

  async trade(fill: DemoFill): Promise<void> {
    const { results } = await this.client.query<{ results: { outcome: string; message: string | null }[] }>(
      'mutation($fills: [FillInput!]!) { fillsRecord(fills: $fills) { results { outcome message } } }',
      { fills: [{ id: `demo-${(this.fills += 1)}`, ...fill }] },
    );
    if (results[0]?.outcome !== 'RECORDED') throw new Error(`The demo's fill was refused: ${results[0]?.message}`);
    await this.catchUp();
  }

  /** Waits until the subscription has given every event so far, which keeps the story in order. */
  async catchUp(): Promise<void> {
    const unheard = await this.client.query<{ nodes: HeardEvent[] }>(
      'query($after: String) { breachEvents(after: $after, first: 1000) { nodes { cursor } } }',
      { after: this.cursor },
    );
    while (Number(this.cursor) < Number(unheard.nodes.at(-1)?.cursor ?? 0)) {
      if (this.deafness) throw this.deafness;
      await once(this.heard, 'event', { signal: this.stopping });
    }
  }

  async close(): Promise<void> {
    await this.socket.dispose();
  }

  private async listen(): Promise<void> {
    const query = `subscription {
      breachEvents(after: "0") { cursor type party { code } family { code } previousStatus status message }
    }`;
    for await (const { data, errors } of this.socket.iterate<{ breachEvents: HeardEvent }>({ query })) {
      if (!data) throw new Error(errors?.[0]?.message);
      const { cursor, type, party, family, previousStatus, status, message } = data.breachEvents;
      const change = `${party?.code} ${family?.code} went from ${previousStatus} to ${status}`;
      console.log(`  >> event ${cursor}, ${type}: ${message ?? change}`);
      this.cursor = cursor;
      this.heard.emit('event');
    }
  }
}
