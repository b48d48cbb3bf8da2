import { CapitalLedger, DEFAULT_PARTICIPANT, type CapitalEntry } from '../../domain/capital/entries';
import { assess, marginStatus, type Assessment } from '../../domain/capital/excess';
import { clearedAccounts, marginsOf, ParticipantBooks, type ParticipantMargin } from '../../domain/capital/pooling';
import { estimateReadings } from '../../domain/capital/readings';
import { termsOn } from '../../domain/capital/terms';
import { worstStatus } from '../../domain/capital/usages';
import type { Decimal } from '../../domain/decimal';
import { InputError, quoted } from '../../domain/errors';
import { LIMIT_STATUSES, type LimitStatus } from '../../domain/limits/usage';
import { MarginModel } from '../../domain/margin/model';
import type { RiskParameters } from '../../domain/margin/parameters';
import type { Regime } from '../../domain/regime';
import { alwaysInForce } from '../../domain/rules/dated';
import { Rulebook } from '../../domain/rules/rulebook';
import { compareText } from '../../domain/text';
import { businessDateOf, type IsoDate } from '../../domain/time';
import type { Problems } from '../../files/problems';
import { readRiskParameters } from '../../files/risk-parameters/reader';
import { readRules, ruleFileOf } from '../../files/rule-files';
import type { Source } from '../../files/source';
import { readBookFiles, type BookFiles } from '../check';
import { marginedPositions } from './stock-options';

export interface MarginRequest {
  readonly files: BookFiles & { readonly riskParameters: Source };
  /** By default, the risk parameter file's. */
  readonly date: IsoDate | undefined;
  /** A null participant stands for the only one. */
  readonly capital: readonly (readonly [participant: string | null, amount: Decimal])[];
  readonly rates: ReadonlyMap<string, Decimal>;
}

export interface ParticipantCheck extends Assessment {
  readonly participant: string;
  readonly capital: Decimal | null;
  readonly status: LimitStatus;
  readonly estimate: ParticipantMargin;
}

export interface MarginCheck {
  readonly regime: Regime;
  readonly parameters: RiskParameters;
  /** Worst first. */
  readonly participants: readonly ParticipantCheck[];
  readonly assumptions: readonly string[];
}

/** Tests some files as a day's closing book, with the same domain code as the service. Null if any is refused. */
export async function checkMargin(request: MarginRequest, now: Date, problems: Problems): Promise<MarginCheck | null> {
  const { files } = request;
  const rulebook = new Rulebook(readRules(files.rules?.map(ruleFileOf)));
  const latest = request.date ?? businessDateOf(now);
  const parameters = await readRiskParameters(files.riskParameters, { rulebook, date: latest, problems });
  const date = rulebook.requireInHistory(request.date ?? parameters?.date ?? latest);
  const book = await readBookFiles(files, date, problems, rulebook.sessions.dayClose(date));
  if (!book || !parameters) return null;
  if (parameters.date < date || !parameters.settled) {
    const age = parameters.date < date ? `is of ${parameters.date}` : 'is an intraday one';
    problems.notice(files.riskParameters.name, null, `The file ${age}, so the result for ${date} is provisional.`);
  }

  const { regime, structure } = book;
  const model = new MarginModel(parameters, regime.rulebook, date, request.rates);
  const books = new ParticipantBooks(model);
  const positions = marginedPositions(book, parameters, (message) =>
    problems.notice(files.positions.name, null, message),
  );
  const clearing = { model, structure, defaultParticipant: DEFAULT_PARTICIPANT };
  for (const account of clearedAccounts(positions, clearing)) books.post(account);

  const holders = new Set(
    book.positions.map(({ account }) => structure.account(account).participant ?? DEFAULT_PARTICIPANT),
  );
  const cleared = new Set([...structure.accounts.values()].flatMap(({ participant }) => participant ?? []));
  const ledger = new CapitalLedger(capitalEntries(request, [...holders], cleared, date));
  for (const participant of ledger.participants) books.open(participant);

  const { data } = regime.rulebook;
  const warningShare = alwaysInForce(data.warningShare, date).value;
  const participants = [...books.margins()].map(([participant, estimate]): ParticipantCheck => {
    const terms = termsOn(ledger, participant, date, data.capital);
    const found = assess(marginsOf(estimate), terms);
    const status = worstStatus([
      marginStatus(found.grossMargin, found.grossLimit, warningShare),
      marginStatus(found.netMargin, found.netLimit, warningShare),
    ]);
    return { ...found, participant, capital: terms.capital, status, estimate };
  });
  participants.sort(
    (a, b) =>
      LIMIT_STATUSES.indexOf(a.status) - LIMIT_STATUSES.indexOf(b.status) || compareText(a.participant, b.participant),
  );
  const assumed = estimateReadings(data, date).filter(({ confidence }) => confidence === 'assumed');
  return { regime, parameters, participants, assumptions: assumed.map(({ source }) => source) };
}

function capitalEntries(
  { capital }: MarginRequest,
  holders: readonly string[],
  cleared: ReadonlySet<string>,
  effectiveFrom: IsoDate,
): CapitalEntry[] {
  const named = holders.toSorted(compareText).join(', ');
  const seen = new Set<string>();
  return capital.map(([code, value]) => {
    if (code === null && holders.length > 1) {
      throw new InputError(`The positions belong to several participants: ${named}. Give --capital CODE=HKD for each.`);
    }
    const participant = code ?? holders[0] ?? DEFAULT_PARTICIPANT;
    if (!holders.includes(participant) && !cleared.has(participant)) {
      throw new InputError(
        `--capital names ${quoted(participant)}, which clears no account. The positions belong to ${named}.`,
      );
    }
    if (seen.has(participant)) throw new InputError(`--capital is given twice for ${participant}. Keep one.`);
    seen.add(participant);
    return { kind: 'LIQUID_CAPITAL', participant, currency: null, value, effectiveFrom };
  });
}
