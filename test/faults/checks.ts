import type { ApiClient } from '../support/client';
import { byHolding, PARTIES, SERIES, USAGE_FIELDS } from '../support/model';
import { HSCEI, HSTECH, modelOfFirm, noticesIn, PARTIES_ABOVE, STANDING_HSCEI } from './firm';
import type { Fill, Load } from './load';
import type { Referee } from './referee';
import { EVENT_FIELDS, type Subscriber } from './subscriber';

/** What there is to judge once the load has stopped and the jobs have ended. */
export interface Aftermath {
  readonly client: ApiClient;
  readonly referee: Referee;
  readonly load: Load;
  readonly subscribers: readonly Subscriber[];
  /** Those that the stages crossed call for. */
  readonly notices: readonly string[];
}

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);
const signed = ({ side, quantity }: Fill) => (side === 'BUY' ? quantity : -quantity);

/** Holds what the service now says against the history that it acknowledged. */
export async function checkGuarantees(aftermath: Aftermath) {
  const { client, referee, notices } = aftermath;
  const ledger = await checkFills(aftermath);
  await checkExposures(aftermath);
  await checkReservations(aftermath);
  await checkJobs(aftermath);
  const events = await client.list('breachEvents', EVENT_FIELDS);
  referee.count('events', events.length);
  checkStatusChanges(aftermath, events, ledger);
  await checkStatusChains(aftermath, events);
  await checkSubscribers(aftermath, events);
  referee.count('deadline notices', noticesIn(events).length);
  referee.expectList('deadlines', 'The notices', noticesIn(events).sort(), notices.toSorted());
}

/** Gives the fills in the order that the service recorded them. */
async function checkFills({ client, referee, load }: Aftermath): Promise<Fill[]> {
  const nodes = await client.list('fills', 'id account { code } series { name } side quantity bust { recordedBy }');
  const stored = nodes.map((node) => ({ ...node, account: node.account.code, series: node.series.name })).reverse();
  const line = ({ id, account, series, side, quantity }: Fill, isBusted: boolean) =>
    `${id} ${account} ${side} ${quantity} ${series}${isBusted ? ' busted' : ''}`;
  referee.expectList(
    'fills',
    'The ledger',
    stored.map((fill) => line(fill, fill.bust !== null)).sort(),
    load.fills.map((fill) => line(fill, load.busted.has(fill.id))).sort(),
  );
  referee.count('fills', load.fills.length);
  referee.count('busts', load.busted.size);
  return stored;
}

async function checkExposures({ client, referee, load }: Aftermath) {
  const model = modelOfFirm();
  model.fills = load.fills
    .filter(({ id }) => !load.busted.has(id))
    .map((fill) => ({ ...fill, effect: 'OPEN', minute: 0 }));
  const positions = (await client.positions()).filter(({ series }) => series in SERIES).sort(byHolding);
  referee.expectList('exposures', 'The HSI positions', positions, model.positions());

  const usagesIn = async (family: string) => {
    const usages = await client.list('limitUsages', USAGE_FIELDS, `family: "${family}"`);
    return PARTIES.map((code) => usages.find(({ party }) => party.code === code));
  };
  referee.expectList('exposures', 'The HSI usages', (await usagesIn('HSI')).filter(Boolean), model.usages());
  for (const [family, root] of Object.entries({ HSTECH: 'HTI', HSCEI: 'HHI' })) {
    const futures = load.fills.filter(({ series }) => series.startsWith(root));
    const netOf = (party: string) =>
      sum(futures.filter(({ account }) => PARTIES_ABOVE[account].includes(party)).map(signed));
    const exposures = (await usagesIn(family)).map((usage) => usage?.exposure ?? '0');
    referee.expect('exposures', `The ${family} exposures`, exposures, PARTIES.map(netOf).map(String));
  }
}

async function checkReservations({ client, referee, load: { holds } }: Aftermath) {
  const room = HSCEI.limit - sum(STANDING_HSCEI.map(({ quantity }) => quantity));
  for (const { orderId, from: instant } of holds) {
    const held = sum(holds.filter(({ from, to }) => from <= instant && instant < to).map(({ quantity }) => quantity));
    if (held > room) referee.broken('reservations', `${orderId} made ${held} reserved, with room for ${room}`);
  }
  const stored = await client.list(
    'reservations',
    'orderId quantity filled state',
    'state: [ACTIVE, FILLED, RELEASED]',
  );
  referee.expectList(
    'reservations',
    'The reservations',
    stored.map(({ orderId, quantity, filled, state }) => `${orderId} ${filled} of ${quantity} ${state}`).sort(),
    holds.map(({ orderId, quantity, filled }) => `${orderId} ${filled} of ${quantity} RELEASED`).sort(),
  );
  referee.count('reservations granted', holds.length);
}

async function checkJobs({ client, referee, load }: Aftermath) {
  const jobs = await client.list('jobs', 'id kind state attempt parameters result error');
  const states = new Map(jobs.map(({ id, state }) => [id, state]));
  for (const id of load.jobIds) referee.expect('jobs', `The job ${id}`, states.get(id), 'SUCCEEDED');
  for (const { kind, error, result } of jobs) {
    if (error) referee.broken('jobs', `A ${kind} failed: ${error}`);
    // It mends what it finds, which would hide it from the model.
    else if (kind === 'RECONCILIATION' && result)
      referee.expect('exposures', 'The drift', [result.positionDrift.count, result.exposureDrift.count], [0, 0]);
  }
  // A file whose answer was lost has two jobs. A job that ran again after its commit would report only duplicates.
  for (const [name, count] of load.files) {
    const recorded = jobs.filter(({ parameters }) => parameters.name === name).map(({ result }) => result?.recorded);
    referee.expect('jobs', `The fills that the jobs of ${name} recorded`, sum(recorded), count);
  }
  referee.count('jobs', jobs.length);
  referee.count('jobs run again', jobs.filter(({ attempt }) => attempt > 1).length);
}

function hstechStatus(exposure: number) {
  const size = Math.abs(exposure);
  if (size >= HSTECH.limit) return size > HSTECH.limit ? 'BREACH' : 'AT_LIMIT';
  return size >= HSTECH.warning ? 'WARNING' : 'WITHIN';
}

/** HSTECH has no busts, so its ledger alone says which fill changed which status, and in what order. */
function checkStatusChanges({ referee }: Aftermath, events, ledger: Fill[]) {
  for (const code of PARTIES) {
    const expected = [];
    let exposure = 0;
    for (const fill of ledger) {
      if (fill.series !== HSTECH.series || !PARTIES_ABOVE[fill.account].includes(code)) continue;
      const [before, after] = [hstechStatus(exposure), hstechStatus((exposure += signed(fill)))];
      if (before !== after) expected.push(`${fill.id}: ${before} to ${after} at ${exposure}`);
    }
    const logged = events
      .filter(({ party, family, status }) => party.code === code && family?.code === 'HSTECH' && status)
      .map((event) => `${event.cause.reference}: ${event.previousStatus} to ${event.status} at ${event.exposure}`);
    referee.expectList('events', `The HSTECH events of ${code}`, logged, expected);
  }
}

/** In HSI, each event must start from the status that the last one left, and the last must leave today's. */
async function checkStatusChains({ client, referee }: Aftermath, events) {
  for (const { party, status } of await client.usages('family: "HSI"')) {
    const own = events.filter((event) => event.party.code === party && event.family?.code === 'HSI' && event.status);
    const starts = [...own.map((event) => event.previousStatus), status];
    referee.expectList('events', `The HSI statuses of ${party}`, starts, ['WITHIN', ...own.map((each) => each.status)]);
  }
}

async function checkSubscribers({ referee, subscribers }: Aftermath, events) {
  const cursors = events.map(({ cursor }) => Number(cursor));
  const gapless = cursors.map((_, index) => index + 1);
  referee.expectList('events', 'The cursors of the log', cursors, gapless);
  for (const { name, events: received } of subscribers) {
    const hasStrayed = () => received.some(({ cursor }, index) => Number(cursor) !== index + 1);
    await referee.until('events', `${name} to catch up`, () => received.length >= events.length || hasStrayed());
    referee.expectList('events', `What ${name} received`, received.slice(0, events.length), events);
  }
}
