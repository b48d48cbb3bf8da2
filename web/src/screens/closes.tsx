import type { ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useRead } from '../api/hooks';
import { day } from '../format/time';
import { Caution, Loaded } from '../kit/panel';
import { useDesk } from '../shell/context';

const Closes = graphql(`
  query Closes {
    dayCloses(first: 20) {
      nodes {
        tradingDay
        pending
        unclassifiedRoots
        familiesInDoubt {
          code
        }
      }
    }
  }
`);

/** A worker makes the reports, so a list of them is whole only as far as the days have been closed. */
export function ReportGaps(): ReactNode {
  if (!useDesk().viewer.parties) return <UnfinishedCloses />;
  return <p className="footnote">Reports are made after each close. This key cannot see whether one is waiting.</p>;
}

function UnfinishedCloses(): ReactNode {
  return (
    <Loaded read={useRead(Closes, {})}>
      {({ dayCloses: { nodes } }) => {
        const days = nodes.filter(({ pending }) => pending).map(({ tradingDay }) => day(tradingDay));
        const roots = [...new Set(nodes.flatMap(({ unclassifiedRoots }) => unclassifiedRoots))];
        const doubted = [...new Set(nodes.flatMap(({ familiesInDoubt }) => familiesInDoubt.map(({ code }) => code)))];
        return (
          <>
            {days.length > 0 && <Caution>Reports may be missing: a worker has yet to check {days.join(', ')}.</Caution>}
            {roots.length > 0 && <Caution>No report covers {roots.join(', ')}. Upload the classes.</Caution>}
            {doubted.length > 0 && (
              <Caution>Reports may understate {doubted.join(', ')}. Mend the corporate action.</Caution>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
