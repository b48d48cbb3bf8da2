import type { ReactNode } from 'react';
import type { Enum } from '../api/graphql';
import { words } from '../format/words';

export type Tone = 'bad' | 'unknown' | 'warn' | 'good' | 'plain';

const SIGNS: Record<Tone, string> = { bad: '✕', unknown: '?', warn: '▲', good: '✓', plain: '•' };

type State = Enum<
  'LimitStatus' | 'JobState' | 'ReportState' | 'RemedialCaseState' | 'VolatilityStatus' | 'CorporateActionState'
>;

export const TONES: Record<State, Tone> = {
  BREACH: 'bad',
  UNKNOWN: 'unknown',
  AT_LIMIT: 'warn',
  WARNING: 'warn',
  WITHIN: 'good',
  QUEUED: 'plain',
  RUNNING: 'plain',
  SUCCEEDED: 'good',
  FAILED: 'bad',
  CANCELLED: 'plain',
  DUE: 'warn',
  OVERDUE: 'bad',
  FILED: 'good',
  NOT_REQUIRED: 'plain',
  SUPERSEDED: 'plain',
  IMMEDIATE: 'bad',
  IN_GRACE: 'warn',
  EXTENDED: 'warn',
  CURED: 'good',
  COOLING_OFF: 'warn',
  MONITORING: 'good',
  AWAITING_TRADE: 'plain',
  NOT_MONITORED: 'plain',
  TRIGGER_USED: 'plain',
  ANNOUNCED: 'plain',
  AWAITING_RATIO: 'warn',
  APPLIED: 'good',
  NOT_ADJUSTED: 'plain',
  WITHDRAWN: 'plain',
};

/** A sign and a word go with every colour. */
export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <span className={`badge ${tone}`}>
      <span aria-hidden>{SIGNS[tone]}</span> {children}
    </span>
  );
}

export function Status({ of }: { of: State }): ReactNode {
  return <Badge tone={TONES[of]}>{words(of)}</Badge>;
}

/** A reason to look twice. */
export function Tag({ children }: { children: ReactNode }): ReactNode {
  return <span className="tag">{children}</span>;
}

export function Flags({ of }: { of: readonly Enum<'UsageFlag'>[] }): ReactNode {
  return of.map((flag) => <Tag key={flag}>{words(flag)}</Tag>);
}

interface Reading {
  readonly confidence: Enum<'Confidence'>;
  readonly source: string;
}

const CONFIDENCES: Record<Reading['confidence'], ReactNode> = {
  PRIMARY: <Badge tone="plain">Primary source</Badge>,
  SECONDARY: <Badge tone="plain">Secondary source</Badge>,
  ASSUMED: <Badge tone="warn">Assumed</Badge>,
};

export function Readings({ of }: { of: readonly Reading[] }): ReactNode {
  const distinct = new Map(of.map(({ confidence, source }) => [source, confidence]));
  if (distinct.size === 0) return null;
  return (
    <ul className="readings">
      {[...distinct].map(([source, confidence]) => (
        <li key={source}>
          {CONFIDENCES[confidence]} {source}
        </li>
      ))}
    </ul>
  );
}
