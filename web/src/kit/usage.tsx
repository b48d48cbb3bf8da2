import type { ReactNode } from 'react';
import { graphql, type Enum, type ResultOf } from '../api/graphql';
import { figure, NO_FIGURE, percent } from '../format/decimal';
import { lineName, type Line } from '../format/words';
import { href, lineHref } from '../shell/route';
import { Flags, Status, Tag, TONES } from './badges';
import type { Column } from './table';

/** The bar runs past the limit to this share, so that a breach is seen to cross the line. */
const FULL_BAR = 1.25;
const HIDDEN_PARTY = '(hidden)';

export const UsageFields = graphql(`
  fragment UsageFields on LimitUsage {
    party {
      code
    }
    family {
      code
    }
    kind
    basis
    bucket
    status
    exposure
    range {
      low
      high
    }
    limit
    headroom
    utilisation
    flags
    explanation {
      confidence
      readings {
        confidence
      }
    }
  }
`);

export type Usage = ResultOf<typeof UsageFields>;

export function UsageBar({ share, status }: { share: string | null; status: Enum<'LimitStatus'> | null }): ReactNode {
  if (share === null) return NO_FIGURE;
  const width = `${(100 * Math.min(Number(share), FULL_BAR)) / FULL_BAR}%`;
  return (
    <span className="usage">
      <span className={`bar ${status ? TONES[status] : 'plain'}`} aria-hidden>
        <span style={{ width }} />
      </span>
      <span className="share">{percent(share)}</span>
    </span>
  );
}

export function PartyLink({ code }: { code: string }): ReactNode {
  return code === HIDDEN_PARTY ? code : <a href={href('parties', code)}>{code}</a>;
}

export function LineLink({ of }: { of: Line & { readonly party: { readonly code: string } } }): ReactNode {
  return <a href={lineHref(of.party.code, of)}>{lineName(of)}</a>;
}

export function exposureText({ exposure, range }: Pick<Usage, 'exposure' | 'range'>): string {
  return exposure === null && range ? `${figure(range.low)} to ${figure(range.high)}` : figure(exposure);
}

/** An exact figure whose fraction is set apart, so that the units of a column line up. */
function Aligned({ value }: { value: string | null }): ReactNode {
  const [whole, fraction] = figure(value).split('.');
  return (
    <>
      {whole}
      <span className="fraction">{fraction && `.${fraction}`}</span>
    </>
  );
}

export const PARTY_COLUMN: Column<{ readonly party: { readonly code: string } }> = {
  heading: 'Party',
  cell: ({ party }) => <PartyLink code={party.code} />,
};

function Cautions({ usage: { flags, explanation } }: { usage: Usage }): ReactNode {
  const isAssumed = [explanation, ...explanation.readings].some(({ confidence }) => confidence === 'ASSUMED');
  return (
    <>
      <Flags of={flags} />
      {isAssumed && <Tag>Assumed reading</Tag>}
    </>
  );
}

export function usageColumns({ withParty }: { withParty: boolean }): (Column<Usage> | false)[] {
  return [
    { heading: 'Status', cell: ({ status }) => <Status of={status} /> },
    withParty && PARTY_COLUMN,
    {
      heading: 'Measure',
      as: 'prose',
      cell: (usage) => (
        <>
          <LineLink of={usage} /> <Cautions usage={usage} />
        </>
      ),
    },
    { heading: 'Used', cell: ({ utilisation, status }) => <UsageBar share={utilisation} status={status} /> },
    {
      heading: 'Exposure',
      as: 'figure',
      cell: (usage) => (usage.exposure === null ? exposureText(usage) : <Aligned value={usage.exposure} />),
    },
    { heading: 'Limit', as: 'figure', cell: ({ limit }) => figure(limit) },
    {
      heading: 'Headroom',
      as: 'figure',
      cell: ({ headroom }) => (
        <b>
          <Aligned value={headroom} />
        </b>
      ),
    },
  ];
}
