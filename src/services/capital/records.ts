import type { Close } from '../../domain/capital/cases';
import { CapitalLedger, DEFAULT_PARTICIPANT, type CapitalEntry } from '../../domain/capital/entries';
import { NO_MARGINS, UNKNOWN_MARGINS } from '../../domain/capital/excess';
import type { Clearing } from '../../domain/capital/pooling';
import { compareClose, type ComparedClose } from '../../domain/capital/reported';
import { compareText } from '../../domain/text';
import type { IsoDate } from '../../domain/time';
import { readCloses, type StoredClose } from '../../store/capital/closes';
import { readCapitalState, type CapitalState } from '../../store/capital/state';
import type { Store, Transaction } from '../../store/database';
import { CapitalEntryRow, CapitalSettingsRow } from '../../store/entities/capital';
import { RiskFileRow } from '../../store/entities/margin';
import type { Sql } from '../../store/sql';
import type { Stamp } from '../../store/stamp';
import { perApp, type App } from '../app';
import type { Reference } from '../book/reference';
import { loadModel, pricingOn } from '../margin/models';

export type CapitalSettings = Pick<CapitalSettingsRow, 'defaultParticipant' | 'apportionmentCutOff'>;

const FIRST_SETTINGS: CapitalSettings = { defaultParticipant: DEFAULT_PARTICIPANT, apportionmentCutOff: null };

/** Oldest first, by what a file says of itself and not by when it came. */
export function byEdition(a: RiskFileRow, b: RiskFileRow): number {
  const madeAt = ({ createdAt, recordedAt }: RiskFileRow): number => (createdAt ?? recordedAt).getTime();
  return compareText(a.date, b.date) || Number(a.settled) - Number(b.settled) || madeAt(a) - madeAt(b) || a.id - b.id;
}

type Recorded = Pick<Stamp, 'recordedAt'>;
export type RecordedEntry = CapitalEntry & Recorded;

/** All that capital is judged by besides the book, at one revision. Each process holds it in memory. */
export class CapitalRecords {
  readonly ledger: CapitalLedger;

  constructor(
    readonly state: CapitalState,
    readonly settings: CapitalSettings,
    /** These three are oldest first. */
    readonly entries: readonly RecordedEntry[],
    readonly riskFiles: readonly RiskFileRow[],
    readonly closes: readonly StoredClose[],
  ) {
    this.ledger = new CapitalLedger(entries);
  }

  with(entries: readonly RecordedEntry[]): CapitalRecords {
    return new CapitalRecords(this.state, this.settings, [...this.entries, ...entries], this.riskFiles, this.closes);
  }

  without(isLeftOut: (record: Recorded) => boolean): CapitalRecords {
    const kept = <T extends Recorded>(rows: readonly T[]): T[] => rows.filter((row) => !isLeftOut(row));
    return new CapitalRecords(this.state, this.settings, kept(this.entries), kept(this.riskFiles), this.closes);
  }

  riskFileOn(date: IsoDate): RiskFileRow | null {
    return this.riskFiles.findLast((file) => file.date <= date) ?? null;
  }

  /** Oldest first: each close that was worked out, or that the clearing house gave figures for. */
  closesOf(participant: string, upTo: IsoDate): ComparedClose[] {
    const stored = new Map(this.closes.map((close) => [close.date, close]));
    const reported = (['reportedGross', 'reportedNet'] as const).flatMap((matter) =>
      this.ledger.history(matter, participant).map(({ effectiveFrom }) => effectiveFrom),
    );
    return [...new Set([...stored.keys(), ...reported])]
      .filter((date) => date <= upTo)
      .sort(compareText)
      .map((date) => this.compare(participant, date, stored.get(date)));
  }

  closeOf(participant: string, date: IsoDate): ComparedClose {
    return this.compare(
      participant,
      date,
      this.closes.findLast((close) => close.date === date),
    );
  }

  private compare(participant: string, date: IsoDate, stored: StoredClose | undefined): ComparedClose {
    const margins = stored ? (stored.margins.get(participant) ?? NO_MARGINS) : UNKNOWN_MARGINS;
    const estimate: Close = { ...margins, date, provisional: stored?.provisional ?? true };
    return compareClose(estimate, participant, this.ledger);
  }
}

const memoryOf = perApp((): { records?: CapitalRecords } => ({}));

function remembered(app: App, { inputs, closes }: CapitalState): CapitalRecords | undefined {
  const { records } = memoryOf(app);
  return records?.state.inputs === inputs && records.state.closes === closes ? records : undefined;
}

export async function readSettings({ em }: Store): Promise<CapitalSettings> {
  const [latest] = await em.findAll(CapitalSettingsRow, { orderBy: { id: 'desc' }, limit: 1 });
  return latest ?? FIRST_SETTINGS;
}

/** `tx` must be a snapshot. */
async function loadRecords(app: App, tx: Transaction): Promise<CapitalRecords> {
  const state = await readCapitalState(tx);
  const records = remembered(app, state);
  if (records) return records;
  const inOrder = { orderBy: { id: 'asc' }, disableIdentityMap: true } as const;
  return (memoryOf(app).records = new CapitalRecords(
    state,
    await readSettings(tx),
    await tx.em.findAll(CapitalEntryRow, inOrder),
    (await tx.em.findAll(RiskFileRow, inOrder)).sort(byEdition),
    await readCloses(tx),
  ));
}

export async function currentRecords(app: App): Promise<CapitalRecords> {
  return remembered(app, await readCapitalState(app.db)) ?? app.db.snapshot((tx) => loadRecords(app, tx));
}

/** The book's reference data and the capital records, as they stood together. */
export interface Moment {
  readonly reference: Reference;
  readonly records: CapitalRecords;
  readonly now: Date;
}

export function readMoment<T>(app: App, work: (snapshot: Transaction, moment: Moment) => Promise<T>): Promise<T> {
  // Taken first, so that the book is never behind it.
  const now = app.clock.now();
  return app.book.read(async (tx, reference) => work(tx, { reference, records: await loadRecords(app, tx), now }));
}

export async function clearingOf(app: App, sql: Sql, { reference, records }: Moment): Promise<Clearing> {
  const { regime, structure } = reference;
  const model = await loadModel(app, sql, regime.rulebook, pricingOn(records, regime.date));
  return { model, structure, defaultParticipant: records.settings.defaultParticipant };
}

/** Good enough to tell whether work is due, and it never waits for the book's lock. */
export async function latestMoment(app: App): Promise<Moment> {
  return { reference: await app.book.latest(), records: await currentRecords(app), now: app.clock.now() };
}
