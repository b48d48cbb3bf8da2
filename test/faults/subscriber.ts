import type { Referee } from './referee';
import type { ServiceProcess } from './service-process';

export const EVENT_FIELDS = `cursor type party { code } family { code } kind status previousStatus exposure details
  cause { reference }`;

const LOOK_MS = 100;

/** Follows the event log. When its socket fails it turns to the other API, with the last cursor that it took. */
export class Subscriber {
  readonly events = [];

  constructor(
    readonly name: string,
    private readonly apis: readonly ServiceProcess[],
    private readonly referee: Referee,
  ) {}

  private get cursor() {
    return Number(this.events.at(-1)?.cursor ?? 0);
  }

  async follow() {
    const { apis, referee } = this;
    for (let turn = 0; ; turn += 1) {
      await referee.sleep(LOOK_MS);
      const query = `subscription { breachEvents(after: "${this.cursor}") { ${EVENT_FIELDS} } }`;
      const subscription = apis[turn % apis.length].client?.subscribe(query);
      if (!subscription) continue;
      try {
        while (subscription.errors.length === 0) {
          // An error may stand in the place of an event, so nothing that came with or after it is taken.
          this.events.push(...subscription.received.splice(0));
          await referee.sleep(LOOK_MS);
        }
        referee.count('subscriptions resumed');
      } finally {
        await subscription.close().catch(() => undefined);
      }
    }
  }
}
