import { print } from '@0no-co/graphql.web';
import { createClient, type Client } from 'graphql-ws';
import { Cell } from './cell';
import { request, SOCKET_URL } from './client';
import { graphql, type ResultOf } from './graphql';
import { authorization } from './session';

const BACKLOG = 50n;
const KEPT_EVENTS = 1000;
const COALESCE_MS = 250;
/** In a run of events the screen rests this many times as long as it took to read, which leaves the service to fills. */
const REST_PER_READ = 4;
const MAX_REST_MS = 5000;
const RETRY_MS = 1500;
/** The socket is pinged this often, and has this long to answer. */
const PING_MS = 4000;

const LogEnd = graphql(`
  query LogEnd {
    lastEventCursor
  }
`);

const Events = graphql(`
  subscription Events($after: String!) {
    breachEvents(after: $after) {
      cursor
      type
      at
      party {
        code
      }
      family {
        code
      }
      kind
      basis
      bucket
      status
      previousStatus
      exposure
      limit
      message
      cause {
        type
      }
    }
  }
`);

export type LoggedEvent = ResultOf<typeof Events>['breachEvents'];

/** `live` means that the socket is open, and that the screen has been read again since it opened. */
export type Connection = 'connecting' | 'live' | 'lost';

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Follows the event log, and resumes from its cursor after any break, so that no event is lost or repeated. */
export class Feed {
  readonly connection = new Cell<Connection>('connecting');
  /** Newest first. */
  readonly events = new Cell<readonly LoggedEvent[]>([]);

  private cursor: bigint | undefined;
  private arrived: LoggedEvent[] = [];
  private isPublishing = false;

  constructor(private readonly refresh: () => Promise<void>) {}

  async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      // Whatever the cause, the mend is to try again, and the screen says so meanwhile.
      await this.listen(signal).catch(() => undefined);
      if (signal.aborted) return;
      this.connection.set('lost');
      await pause(RETRY_MS * (0.5 + Math.random()));
    }
  }

  private async listen(signal: AbortSignal): Promise<void> {
    const end = BigInt((await request(LogEnd, {}, signal)).lastEventCursor);
    // A log that ends before the cursor is another store's, or a restored one's.
    if (this.cursor === undefined || this.cursor > end) {
      this.cursor = end > BACKLOG ? end - BACKLOG : 0n;
      this.events.set([]);
    }

    let isOpen = true;
    const socket = openSocket(async () => {
      await this.refresh();
      if (isOpen) this.connection.set('live');
    });
    const drop = (): void => socket.terminate();
    signal.addEventListener('abort', drop);
    addEventListener('offline', drop);
    try {
      const subscription = { query: print(Events), variables: { after: String(this.cursor) } };
      for await (const { data } of socket.iterate<ResultOf<typeof Events>>(subscription)) {
        if (!data) return;
        this.cursor = BigInt(data.breachEvents.cursor);
        if (this.arrived.push(data.breachEvents) > 2 * KEPT_EVENTS) this.arrived.splice(0, KEPT_EVENTS);
        void this.publish();
      }
    } finally {
      isOpen = false;
      signal.removeEventListener('abort', drop);
      removeEventListener('offline', drop);
    }
  }

  /** However many events come, one refresh is in flight at a time. */
  private async publish(): Promise<void> {
    if (this.isPublishing) return;
    this.isPublishing = true;
    while (this.arrived.length > 0) {
      this.events.set([...this.arrived.splice(0).reverse(), ...this.events.get()].slice(0, KEPT_EVENTS));
      const started = performance.now();
      await this.refresh();
      await pause(Math.min(COALESCE_MS + REST_PER_READ * (performance.now() - started), MAX_REST_MS));
    }
    this.isPublishing = false;
  }
}

/** A socket that gives up on silence, which is all that a pulled cable gives. It closes with its subscription. */
function openSocket(onConnected: () => Promise<void>): Client {
  let silence: ReturnType<typeof setTimeout> | undefined;
  const expectAnswer = (): void => void (silence = setTimeout(() => socket.terminate(), PING_MS));
  const socket = createClient({
    url: SOCKET_URL,
    connectionParams: { authorization: authorization() },
    retryAttempts: 0,
    keepAlive: PING_MS,
    connectionAckWaitTimeout: 2 * PING_MS,
    on: {
      connected: () => void onConnected(),
      ping: (received) => received || expectAnswer(),
      message: () => clearTimeout(silence),
      closed: () => clearTimeout(silence),
    },
  });
  return socket;
}
