import { Pool } from 'pg';

/** Without these, a connection to a host that has vanished waits for hours. */
export const CONNECTION_TIMEOUTS = {
  connectionTimeoutMillis: 20_000,
  keepAlive: true,
  keepAliveInitialDelayMillis: 10_000,
};

const BEAT_MS = 1000;
/** Counted in beats and not in time, so that a busy event loop is not taken for a silent database. */
const SILENT_AFTER_BEATS = 5;

/**
 * Watches the database on a connection of its own, so that a full pool is not taken for an outage. A database that
 * refuses connections fails each request at once. This is for one that says nothing, and would leave them hanging.
 */
export class Pulse {
  private readonly pool: Pool;
  private readonly timer = setInterval(() => this.beat(), BEAT_MS);
  private probe: { readonly answered: Promise<boolean>; readonly giveUp: () => void } | undefined;
  private missedBeats = 0;

  constructor(connectionString: string) {
    const { connectionTimeoutMillis } = CONNECTION_TIMEOUTS;
    this.pool = new Pool({ connectionString, max: 1, ...CONNECTION_TIMEOUTS, query_timeout: connectionTimeoutMillis });
    this.pool.on('error', () => undefined);
  }

  get isSilent(): boolean {
    return this.missedBeats >= SILENT_AFTER_BEATS;
  }

  /** Whether the database answers now. */
  answers(): Promise<boolean> {
    return this.isSilent ? Promise.resolve(false) : this.ask();
  }

  stop(): void {
    clearInterval(this.timer);
    this.probe?.giveUp();
    void this.pool.end();
  }

  private beat(): void {
    if (this.probe) this.missedBeats += 1;
    if (this.isSilent) this.probe?.giveUp();
    void this.ask();
  }

  private ask(): Promise<boolean> {
    if (this.probe) return this.probe.answered;
    let settle: (answered: boolean) => void;
    const answered = new Promise<boolean>((resolve) => (settle = resolve));
    this.probe = { answered, giveUp: () => settle(false) };
    void this.pool
      .query('select')
      .then(Boolean, () => false)
      .then((ok) => {
        if (ok) this.missedBeats = 0;
        this.probe = undefined;
        settle(ok);
      });
    return answered;
  }
}
