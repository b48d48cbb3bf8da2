import type { Actor } from '../../domain/access';
import {
  checkEntryValue,
  checkForeignCurrency,
  matterOf,
  type CapitalEntry,
  type Decision,
  type EntryKind,
} from '../../domain/capital/entries';
import { apportionmentDay, depositDay } from '../../domain/capital/timing';
import type { Decimal } from '../../domain/decimal';
import { atPath, InputError, quoted } from '../../domain/errors';
import { alwaysInForce, timeField } from '../../domain/rules/dated';
import type { Rulebook } from '../../domain/rules/rulebook';
import { businessDateOf, formatInstant, MINUTE_MS, type IsoDate, type TimeOfDay } from '../../domain/time';
import { startLedgerCursor } from '../../store/capital/ledger-cursor';
import { reviseCapitalState } from '../../store/capital/state';
import { CapitalEntryRow, CapitalSettingsRow } from '../../store/entities/capital';
import { saveParties } from '../../store/parties';
import type { App } from '../app';
import { audit } from '../audit';
import type { View } from '../book/book';
import type { Desk } from '../book/desk';
import { readPage, type Page, type PageRequest } from '../paging';
import { requireParties } from '../parties';
import { readSettings, type CapitalSettings } from './records';
import { requireParticipant } from './selection';

/** The field of a request that gives each kind of entry. */
const FIELDS = {
  liquidCapital: 'LIQUID_CAPITAL',
  adjustedCapital: 'ADJUSTED_CAPITAL',
  reserveFundCash: 'RESERVE_FUND_CASH',
  apportionedAmount: 'APPORTIONED_AMOUNT',
  apportionedPercentage: 'APPORTIONED_PERCENTAGE',
  grossMultiple: 'GROSS_MULTIPLE',
  netMultiple: 'NET_MULTIPLE',
  nightMultiple: 'NIGHT_MULTIPLE',
  nightCoverMultiple: 'NIGHT_COVER_MULTIPLE',
  advanceDeposit: 'ADVANCE_DEPOSIT',
  additionalMarginPaid: 'ADDITIONAL_MARGIN_PAID',
} as const satisfies Record<string, EntryKind>;
type Field = keyof typeof FIELDS;

/** A figure that is left out stays as it is. */
export interface CapitalFigures extends Partial<Record<Field, Decimal | null>> {
  readonly participant?: string | null;
}

export interface CapitalRequest extends CapitalFigures {
  readonly effectiveFrom?: IsoDate | null;
  readonly notifiedAt?: Date | null;
}

type NewEntry = Pick<CapitalEntry, 'kind' | 'value' | 'effectiveFrom'> &
  Partial<Pick<CapitalEntryRow, 'participant' | 'currency' | 'notifiedAt'>>;

export function readFigures(figures: CapitalFigures): Pick<CapitalEntry, 'kind' | 'value'>[] {
  const given = new Map<string, Field>();
  const read = (Object.keys(FIELDS) as Field[]).flatMap((field) => {
    const [kind, value] = [FIELDS[field], figures[field]];
    if (value === undefined || (value === null && !kind.endsWith('_MULTIPLE'))) return [];
    const rival = given.get(matterOf({ kind }));
    if (rival) throw new InputError(`Give ${rival} or ${field}, and not both.`, 'INVALID', [field]);
    given.set(matterOf({ kind }), field);
    return [{ kind, value: value && atPath([field], () => checkEntryValue(kind, value)) }];
  });
  if (read.length === 0) throw new InputError(`Give at least one of ${Object.keys(FIELDS).join(', ')}.`);
  return read;
}

/** Tells every process that the records have changed, and starts the monitoring if this is the first of them. */
export async function noteInput({ tx, now }: Desk): Promise<void> {
  await saveParties(tx, [{ code: (await readSettings(tx)).defaultParticipant, name: null }]);
  await reviseCapitalState(tx, 'inputs', now);
  await startLedgerCursor(tx);
}

export async function addEntries(desk: Desk, entries: readonly NewEntry[]): Promise<CapitalEntryRow[]> {
  const blank = {
    participant: null,
    currency: null,
    notifiedAt: null,
    decision: null,
    decidedAt: null,
    decidedBy: null,
  };
  const rows = entries.map((entry) => desk.tx.em.create(CapitalEntryRow, { ...blank, ...entry, ...desk.stamp }));
  await desk.tx.em.flush();
  await noteInput(desk);
  return rows;
}

export function cutOffOn({ apportionmentCutOff }: CapitalSettings, { data }: Rulebook, date: IsoDate): TimeOfDay {
  return apportionmentCutOff ?? alwaysInForce(data.capital.apportionmentCutOff, date).value;
}

export function setCapital({ book }: App, actor: Actor, request: CapitalRequest): Promise<CapitalEntryRow[]> {
  const figures = readFigures(request);
  return book.change(actor, async (desk) => {
    const { rulebook, date: today } = desk.reference.regime;
    const settings = await readSettings(desk.tx);
    const participant = request.participant ?? settings.defaultParticipant;
    if (participant !== settings.defaultParticipant) await requireParties(desk.tx, [[participant, ['participant']]]);

    const notifiedAt = request.notifiedAt ?? desk.now;
    if (notifiedAt.getTime() > desk.now.getTime() + MINUTE_MS) {
      throw new InputError(`${formatInstant(notifiedAt)} has not come yet.`, 'INVALID', ['notifiedAt']);
    }
    const notifiedOn = atPath(['notifiedAt'], () => rulebook.requireInHistory(businessDateOf(notifiedAt)));
    const cutOff = cutOffOn(settings, rulebook, notifiedOn);
    const timingOf = (kind: EntryKind): Pick<NewEntry, 'effectiveFrom' | 'notifiedAt'> => {
      if (kind === 'ADVANCE_DEPOSIT') return { notifiedAt, effectiveFrom: depositDay(rulebook, notifiedAt) };
      if (matterOf({ kind }) !== 'apportionment') return { effectiveFrom: today };
      return { notifiedAt, effectiveFrom: apportionmentDay(rulebook, notifiedAt, cutOff) };
    };
    const stated = request.effectiveFrom;
    if (stated) atPath(['effectiveFrom'], () => rulebook.requireInHistory(stated));

    const rows = await addEntries(
      desk,
      figures.map((figure) => ({
        ...figure,
        participant,
        ...timingOf(figure.kind),
        ...(stated && { effectiveFrom: stated }),
      })),
    );
    audit(desk, 'capital.set', participant, { figures });
    return rows;
  });
}

export function decideApportionment(app: App, actor: Actor, id: string, decision: Decision): Promise<CapitalEntryRow> {
  return app.book.change(actor, async (desk) => {
    const entry = /^\d{1,15}$/.test(id) ? await desk.tx.em.findOne(CapitalEntryRow, { id: Number(id) }) : null;
    if (!entry || matterOf(entry) !== 'apportionment') {
      throw new InputError(`No apportionment has the id ${quoted(id)}.`, 'NOT_FOUND', ['id']);
    }
    if (entry.decision) {
      const message = `It is already ${entry.decision.toLowerCase()}. To change the apportionment, record another.`;
      throw new InputError(message, 'CONFLICT', ['id']);
    }
    await noteInput(desk);
    audit(desk, 'apportionment.decide', id, { decision });
    return Object.assign(entry, { decision, decidedAt: desk.now, decidedBy: actor.name });
  });
}

export interface RateRequest {
  readonly currency: string;
  readonly rate: Decimal;
  readonly effectiveFrom?: IsoDate | null;
}

export function setExchangeRate({ book }: App, actor: Actor, request: RateRequest): Promise<CapitalEntryRow[]> {
  const { currency, rate } = request;
  atPath(['currency'], () => checkForeignCurrency(currency));
  const value = atPath(['rate'], () => checkEntryValue('EXCHANGE_RATE', rate));
  return book.change(actor, (desk) => {
    const { rulebook, date } = desk.reference.regime;
    const effectiveFrom = atPath(['effectiveFrom'], () => rulebook.requireInHistory(request.effectiveFrom ?? date));
    audit(desk, 'exchangeRate.set', currency, { rate, effectiveFrom });
    return addEntries(desk, [{ kind: 'EXCHANGE_RATE', currency, value, effectiveFrom }]);
  });
}

export interface SettingsRequest {
  readonly defaultParticipant?: string | null;
  readonly apportionmentCutOff?: string | null;
}

export function setCapitalSettings({ book }: App, actor: Actor, request: SettingsRequest): Promise<CapitalSettings> {
  const cutOff = request.apportionmentCutOff;
  if (cutOff != null && !timeField.safeParse(cutOff).success) {
    throw new InputError(`${quoted(cutOff)} is not a time. Write it as HH:MM.`, 'INVALID', ['apportionmentCutOff']);
  }
  return book.change(actor, async (desk) => {
    const current = await readSettings(desk.tx);
    const settings = {
      defaultParticipant: request.defaultParticipant ?? current.defaultParticipant,
      apportionmentCutOff: cutOff === undefined ? current.apportionmentCutOff : cutOff,
    };
    if (settings.defaultParticipant !== current.defaultParticipant) {
      await requireParties(desk.tx, [[settings.defaultParticipant, ['defaultParticipant']]]);
    }
    desk.tx.em.create(CapitalSettingsRow, { ...settings, ...desk.stamp });
    await reviseCapitalState(desk.tx, 'inputs');
    audit(desk, 'capitalSettings.set', null, settings);
    return settings;
  });
}

export interface EntrySelection {
  readonly participant?: string | null;
  readonly kind?: readonly EntryKind[] | null;
}

/** Newest first. */
export async function listEntries(
  app: App,
  view: View,
  request: EntrySelection & PageRequest,
): Promise<Page<CapitalEntryRow>> {
  await requireParticipant(app, view, request.participant);
  const parties = view.scope.partiesOf(request.participant);
  const shared = request.participant == null ? [{ participant: null }] : [];
  return readPage<CapitalEntryRow>(request, { shape: ['integer'], valuesOf: ({ id }) => [id] }, ([before], limit) =>
    app.db.em.find(
      CapitalEntryRow,
      {
        ...(parties && { $or: [{ participant: { $in: [...parties] } }, ...shared] }),
        ...(request.kind && { kind: { $in: [...request.kind] } }),
        ...(before && { id: { $lt: Number(before) } }),
      },
      { orderBy: { id: 'desc' }, limit },
    ),
  );
}
