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
  readonly marginIsBehind: boolean;
}

export interface Verdict {
  readonly tone: Tone;
  readonly text: string;
}

/** The first screen's answer. It is good only when that is known, and known now. */
export function verdictOf(standing: Standing | undefined, connection: Connection, hasFailed: boolean): Verdict {
  if (connection === 'lost') return { tone: 'unknown', text: 'Not known: disconnected' };
  if (hasFailed) return { tone: 'unknown', text: 'Not known: the figures could not be read' };
  if (!standing || connection === 'connecting') return { tone: 'unknown', text: 'Not known yet: loading' };

  const { BREACH, UNKNOWN, AT_LIMIT, WARNING, WITHIN } = standing.counts;
  if (BREACH > 0) return { tone: 'bad', text: `${counted(BREACH, 'limit is', 'limits are')} in breach` };
  if (UNKNOWN > 0) return { tone: 'unknown', text: `${counted(UNKNOWN, 'limit')} cannot be called clear` };
  if (standing.hasOverdueReport) return { tone: 'bad', text: 'A report is overdue' };
  if (standing.marginIsBehind) return { tone: 'unknown', text: 'Not known yet: margin is being worked out' };
  if (AT_LIMIT + WARNING > 0)
    return {
      tone: 'warn',
      text: `No breach, but ${counted(AT_LIMIT + WARNING, 'limit needs', 'limits need')} watching`,
    };
  if (standing.hasProjectedBreach) return { tone: 'warn', text: 'No breach now, but one is projected' };
  if (WITHIN === 0) return { tone: 'plain', text: 'Nothing to check: no positions are loaded' };
  return { tone: 'good', text: 'Within every limit' };
}
