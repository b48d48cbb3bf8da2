import type { Connection } from '../../api/feed';
import type { Enum } from '../../api/graphql';
import { counted } from '../../format/decimal';
import type { Tone } from '../../kit/badges';

/** How many limits have each status, position and capital-based together. */
export type Counts = Record<Enum<'LimitStatus'>, number>;

export interface Standing {
  readonly counts: Counts;
  readonly hasOverdueReport: boolean;
  readonly hasProjectedBreach: boolean;
  readonly hasUnreadParticipants: boolean;
  readonly marginIsBehind: boolean;
  /** How many position limits rest on a stale delta. */
  readonly staleUsages: number;
  readonly riskParametersAreStale: boolean;
  readonly awaitsExercise: boolean;
}

export interface Verdict {
  readonly tone: Tone;
  readonly text: string;
  /** The doubts that the text does not tell. */
  readonly caveats?: readonly string[];
}

/** A reason not to trust the counts. Its text is a clause. */
type Doubt = Pick<Verdict, 'tone' | 'text'>;

/** Gravest first. */
function doubtsOf(standing: Standing): Doubt[] {
  const { staleUsages } = standing;
  const doubts: [holds: boolean, tone: Tone, text: string][] = [
    [standing.hasUnreadParticipants, 'unknown', 'there are more participants than this screen counts'],
    [standing.marginIsBehind, 'unknown', 'margin is being worked out'],
    [staleUsages > 0, 'warn', `${counted(staleUsages, 'limit rests', 'limits rest')} on stale deltas`],
    [standing.riskParametersAreStale, 'warn', 'margin rests on stale risk parameters'],
    [standing.awaitsExercise, 'warn', 'futures from an exercise are not counted yet'],
  ];
  return doubts.flatMap(([holds, tone, text]) => (holds ? { tone, text } : []));
}

/** The first screen's answer. It is good only when that is known, and known now. */
export function verdictOf(standing: Standing | undefined, connection: Connection, hasFailed: boolean): Verdict {
  if (connection === 'lost') return { tone: 'unknown', text: 'Not known: disconnected' };
  if (hasFailed) return { tone: 'unknown', text: 'Not known: the figures could not be read' };
  if (!standing || connection === 'connecting') return { tone: 'unknown', text: 'Not known yet: loading' };

  const doubts = doubtsOf(standing);
  const caveats = doubts.map(({ text }) => text);
  const alarm = alarmOf(standing);
  if (alarm) return { ...alarm, caveats };
  if (!doubts[0]) return calmOf(standing);
  const { tone, text } = doubts[0];
  return {
    tone,
    text: `${tone === 'unknown' ? 'Not known yet:' : 'No breach, but'} ${text}`,
    caveats: caveats.slice(1),
  };
}

/** What outranks any doubt. */
function alarmOf({ counts: { BREACH, UNKNOWN }, hasOverdueReport }: Standing): Verdict | null {
  if (BREACH > 0) return { tone: 'bad', text: `${counted(BREACH, 'limit is', 'limits are')} in breach` };
  if (UNKNOWN > 0) return { tone: 'unknown', text: `${counted(UNKNOWN, 'limit')} cannot be called clear` };
  return hasOverdueReport ? { tone: 'bad', text: 'A report is overdue' } : null;
}

function calmOf({ counts: { AT_LIMIT, WARNING, WITHIN }, hasProjectedBreach }: Standing): Verdict {
  if (AT_LIMIT + WARNING > 0)
    return {
      tone: 'warn',
      text: `No breach, but ${counted(AT_LIMIT + WARNING, 'limit needs', 'limits need')} watching`,
    };
  if (hasProjectedBreach) return { tone: 'warn', text: 'No breach now, but one is projected' };
  if (WITHIN === 0) return { tone: 'plain', text: 'Nothing to check: no positions are loaded' };
  return { tone: 'good', text: 'Within every limit' };
}
