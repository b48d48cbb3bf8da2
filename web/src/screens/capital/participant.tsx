import { useState, type ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { useRead } from '../../api/hooks';
import { counted, money } from '../../format/decimal';
import { date, instant } from '../../format/time';
import { words } from '../../format/words';
import { Readings } from '../../kit/badges';
import { Facts, Failure, Loaded, Panel } from '../../kit/panel';
import { PagedTable, Table } from '../../kit/table';
import { RemedialCases } from './capital';
import { CapitalFields, CapitalTable } from './usages';

const EstimateFields = graphql(`
  fragment EstimateFields on MarginEstimate {
    total
    missingRates
    missingSeriesCount
    missingSeries {
      name
    }
    commodities {
      commodity
      currency
      scanRisk
      spreadCharge
      spotCharge
      credit
      shortOptionTopUp
      longOptionRelief
      margin
      marginInHkd
    }
  }
`);

const Participant = graphql(
  `
    query Participant($code: String!) {
      participant(code: $code) {
        ...CapitalFields
        party {
          name
        }
        readings {
          confidence
          source
        }
        riskParameterFile {
          name
          date
        }
        terms {
          capital
          apportionedCapital
          additionalMarginPaid
        }
        outlook {
          additionalMargin
          capitalToCure
        }
        breakdown {
          gross {
            ...EstimateFields
          }
          net {
            ...EstimateFields
          }
        }
      }
    }
  `,
  [CapitalFields, EstimateFields],
);

const AccountMargins = graphql(`
  query AccountMargins($code: String!, $after: String) {
    participant(code: $code) {
      upToDate
      accountMargins(first: 15, after: $after) {
        nodes {
          account {
            code
            kind
          }
          grossTreatment
          netTreatment
          alone {
            total
          }
          gross {
            total
          }
          net {
            total
          }
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

const COMPONENTS = [
  'scanRisk',
  'spreadCharge',
  'spotCharge',
  'credit',
  'shortOptionTopUp',
  'longOptionRelief',
  'margin',
] as const;

/** A dash would read as nothing due. */
const moneyIfKnown = (amount: string | null): string => (amount === null ? 'Not known' : money(amount));

export function ParticipantScreen({ code }: { code: string }): ReactNode {
  return (
    <Loaded read={useRead(Participant, { code })}>
      {({ participant }) => {
        if (!participant) return <Failure>No clearing participant in sight of this key has the code {code}.</Failure>;
        const { party, terms, outlook, breakdown, riskParameterFile: file, workedOutAt } = participant;
        return (
          <>
            <h1>
              {party.code} {party.name !== party.code && <small>{party.name}</small>}
            </h1>
            <Panel
              title="Capital-based limits"
              tools="Margins are estimates, in HKD. The clearing house’s own figures bind."
            >
              <CapitalTable participants={[participant]} />
              <Facts
                of={{
                  Capital: money(terms.capital),
                  Apportioned: money(terms.apportionedCapital),
                  'Additional margin paid': money(terms.additionalMarginPaid),
                  'Due if the day closed now': moneyIfKnown(outlook.additionalMargin),
                  'Capital to cure': moneyIfKnown(outlook.capitalToCure),
                  'Risk parameters': file ? `${file.name}, ${date(file.date)}` : 'None loaded',
                  'Worked out': workedOutAt && instant(workedOutAt),
                }}
              />
            </Panel>
            <RemedialCases participant={code} />
            {breakdown && <Estimate title="Net margin" estimate={breakdown.net} />}
            {breakdown && <Estimate title="Gross margin" estimate={breakdown.gross} />}
            <Accounts code={code} />
            <Panel title="Readings of the rules">
              <Readings of={participant.readings} />
            </Panel>
          </>
        );
      }}
    </Loaded>
  );
}

const LARGEST = 10;

/** One that cannot be put in HKD comes first. A float is exact enough for an order. */
const sizeOf = ({ marginInHkd }: { marginInHkd: string | null }): number => Number(marginInHkd ?? Number.MAX_VALUE);

function Estimate({ title, estimate }: { title: string; estimate: ResultOf<typeof EstimateFields> }): ReactNode {
  const { total, commodities, missingRates, missingSeries, missingSeriesCount } = estimate;
  const [showsAll, setShowsAll] = useState(false);
  const rows = commodities.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  return (
    <Panel
      title={`${title} by commodity`}
      tools={total === null ? 'The total is not known' : `Estimated at HK$${money(total)}`}
    >
      {missingSeriesCount > 0 && (
        <Failure>
          The risk parameter file lacks {counted(missingSeriesCount, 'series', 'series')}
          {missingSeriesCount > missingSeries.length ? ', among them' : ':'}{' '}
          {missingSeries.map(({ name }) => name).join(', ')}. Upload a newer one.
        </Failure>
      )}
      {missingRates.length > 0 && <Failure>No exchange rate is recorded for {missingRates.join(', ')}.</Failure>}
      <Table
        rows={showsAll ? rows : rows.slice(0, LARGEST)}
        empty={total !== null && 'No positions are margined.'}
        columns={[
          { heading: 'Commodity', cell: ({ commodity }) => commodity },
          { heading: 'Currency', cell: ({ currency }) => currency },
          ...COMPONENTS.map((name) => ({
            heading: words(name),
            as: 'figure' as const,
            cell: (row: (typeof commodities)[number]) => money(row[name]),
          })),
          { heading: 'In HKD', as: 'figure', cell: ({ marginInHkd }) => <b>{money(marginInHkd)}</b> },
        ]}
      />
      {!showsAll && rows.length > LARGEST && (
        <div className="pager">
          <button onClick={() => setShowsAll(true)}>Show all {rows.length}</button>
        </div>
      )}
    </Panel>
  );
}

function Accounts({ code }: { code: string }): ReactNode {
  return (
    <Panel title="Estimated margin by account">
      <PagedTable
        query={AccountMargins}
        variables={{ code }}
        page={({ participant }) =>
          participant ? { ...participant.accountMargins, upToDate: participant.upToDate } : undefined
        }
        empty="No account has been margined."
        columns={[
          { heading: 'Account', cell: ({ account }) => account.code },
          { heading: 'Kind', cell: ({ account }) => words(account.kind) },
          { heading: 'Alone', as: 'figure', cell: ({ alone }) => money(alone.total) },
          {
            heading: 'In gross margin',
            as: 'figure',
            cell: ({ gross, grossTreatment }) => (gross ? money(gross.total) : words(grossTreatment)),
          },
          {
            heading: 'In net margin',
            as: 'figure',
            cell: ({ net, netTreatment }) => (net ? money(net.total) : words(netTreatment)),
          },
        ]}
      />
    </Panel>
  );
}
