import { Scope, type Actor } from '../../domain/access';
import { atPath, InputError, quoted } from '../../domain/errors';
import { isKeptGross, type Structure } from '../../domain/parties';
import {
  applyTrade,
  checkHolding,
  checkQuantity,
  FLAT,
  positionKey,
  type Position,
  type PositionEffect,
  type Side,
} from '../../domain/positions';
import { checkCode, compareText } from '../../domain/text';
import { grouped } from '../../domain/wording';
import type { Transaction } from '../../store/database';
import { hasCode } from '../../store/selection';
import type { App } from '../app';
import { findParties } from '../parties';
import { readFigures, type CapitalFigures } from './inputs';
import { Viewer, type ParticipantView } from './participants';
import { readMoment, type Moment, type RecordedEntry } from './records';

const MAX_CHANGES = 1000;

export interface ProposedTrade {
  readonly account: string;
  readonly series: string;
  readonly side: Side;
  readonly quantity: number;
  readonly effect?: PositionEffect | null;
}

export interface Proposal {
  readonly trades?: readonly ProposedTrade[] | null;
  readonly capital?: readonly CapitalFigures[] | null;
}

export interface Effect {
  readonly before: ParticipantView;
  readonly after: ParticipantView;
}

/** Changes nothing. It starts from the kept margins, so its cost depends on the accounts that trade. */
export function whatIf(app: App, actor: Actor, proposal: Proposal): Promise<Effect[]> {
  const [trades, capital] = [proposal.trades ?? [], proposal.capital ?? []];
  const count = trades.length + capital.length;
  if (count === 0 || count > MAX_CHANGES)
    throw new InputError(`Give from 1 to ${grouped(MAX_CHANGES)} trades and changes of capital.`);

  return readMoment(app, async (snapshot, moment) => {
    const { reference, records } = moment;
    const { structure } = reference;
    const { defaultParticipant } = records.settings;
    const scope = Scope.of(actor, structure);
    const accounts = trades.map(({ account }, index) =>
      atPath(['trades', index, 'account'], () => {
        scope.requireAccount(checkCode(account, 'account'));
        return account;
      }),
    );
    await requireAccounts(snapshot, structure, accounts);
    const entries = await proposedEntries(snapshot, moment, scope, capital);
    const participants = new Set([
      ...accounts.map((account) => structure.account(account).participant ?? defaultParticipant),
      ...entries.flatMap(({ participant }) => participant ?? []),
    ]);

    const viewer = await Viewer.open(app, snapshot, moment);
    const before = await viewer.estimates();
    const after = await viewer.estimates(accounts, (held) => afterTrades(held, trades, moment));
    const changed = { ...moment, records: records.with(entries) };
    return [...participants]
      .filter((code) => scope.seesParty(code))
      .sort(compareText)
      .map((code) => ({ before: viewer.view(code, before), after: viewer.view(code, after, changed) }));
  });
}

/** A mistyped account would be taken for a new client of the default participant, and hide the true effect. */
async function requireAccounts(snapshot: Transaction, structure: Structure, codes: readonly string[]): Promise<void> {
  for (const code of new Set(codes)) {
    if (structure.accounts.has(code) || (await hasCode(snapshot, 'accounts', code))) continue;
    const path = ['trades', codes.indexOf(code), 'account'];
    throw new InputError(`No account has the code ${quoted(code)}. Set it up first.`, 'NOT_FOUND', path);
  }
}

function afterTrades(held: readonly Position[], trades: readonly ProposedTrade[], { reference }: Moment): Position[] {
  const positions = new Map(held.map((position) => [positionKey(position), position]));
  trades.forEach(({ account, side, quantity, effect, ...trade }, index) => {
    const { key: series } = atPath(['trades', index, 'series'], () => {
      const profile = reference.regime.profileOfName(trade.series);
      if (profile.expired) throw new InputError(`${profile.name} expired on ${profile.expiry?.date}.`);
      return profile;
    });
    const key = positionKey({ account, series });
    const keptGross = isKeptGross(reference.structure.account(account));
    const holding = atPath(['trades', index, 'quantity'], () => {
      const checked = { side, quantity: checkQuantity(quantity), effect: effect ?? 'OPEN' };
      return checkHolding(applyTrade(positions.get(key) ?? FLAT, checked, keptGross));
    });
    positions.set(key, { account, series, ...holding });
  });
  return [...positions.values()];
}

/** Each is taken to be in force already, whatever the cut-off. */
async function proposedEntries(
  snapshot: Transaction,
  { reference, records, now }: Moment,
  scope: Scope,
  changes: readonly CapitalFigures[],
): Promise<RecordedEntry[]> {
  const { defaultParticipant } = records.settings;
  const codes = changes.map(({ participant }, index) =>
    atPath(['capital', index, 'participant'], () => checkCode(participant ?? defaultParticipant, 'participant')),
  );
  const known = new Set([defaultParticipant, ...(await findParties(snapshot, codes)).map(({ code }) => code)]);
  return changes.flatMap((figures, index) =>
    atPath(['capital', index], () => {
      const participant = figures.participant ?? defaultParticipant;
      if (!known.has(participant) || !scope.seesParty(participant)) {
        throw new InputError(`No party has the code ${quoted(participant)}.`, 'NOT_FOUND', ['participant']);
      }
      const terms = { participant, currency: null, effectiveFrom: reference.regime.date, recordedAt: now };
      return readFigures(figures).map((figure) => ({ ...figure, ...terms }));
    }),
  );
}
