import { useState, type ReactNode } from 'react';
import { useCell } from '../../api/cell';
import type { LoggedEvent } from '../../api/feed';
import { figure } from '../../format/decimal';
import { day, time } from '../../format/time';
import { words } from '../../format/words';
import { Panel } from '../../kit/panel';
import { Table } from '../../kit/table';
import { LineLink, PARTY_COLUMN } from '../../kit/usage';
import { useDesk } from '../../shell/context';

const FIRST_SHOWN = 8;
const MORE_SHOWN = 50;

function describe(event: LoggedEvent): ReactNode {
  const { message, previousStatus, status, exposure, limit, cause } = event;
  if (message !== null || status === null) return message;
  const change = `${words(previousStatus ?? 'WITHIN')} to ${words(status)}`.toLowerCase();
  const figures = exposure !== null && limit !== null ? `, at ${figure(exposure)} of ${figure(limit)}` : '';
  return (
    <>
      <LineLink of={event} /> went from {change}
      {figures}. Cause: {words(cause.type).toLowerCase()}.
    </>
  );
}

export function Events(): ReactNode {
  const events = useCell(useDesk().feed.events);
  const [shown, setShown] = useState(FIRST_SHOWN);
  return (
    <Panel title="Latest events">
      <Table
        rows={events.slice(0, shown)}
        keyOf={({ cursor }) => cursor}
        empty="No recent events. Each change of status appears here as it happens."
        columns={[
          { heading: 'Time', cell: ({ at }) => `${day(at)} ${time(at)}` },
          { heading: 'Event', cell: ({ type }) => words(type) },
          PARTY_COLUMN,
          { heading: 'Detail', as: 'prose', cell: describe },
        ]}
      />
      {events.length > shown && (
        <div className="pager">
          <button onClick={() => setShown(shown + MORE_SHOWN)}>Show earlier</button>
        </div>
      )}
      {events.length <= shown && Number(events.at(-1)?.cursor) > 1 && (
        <p className="footnote">Only the end of the log is kept here. The query breachEvents gives all of it.</p>
      )}
    </Panel>
  );
}
