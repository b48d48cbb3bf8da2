import { useState, type ReactNode } from 'react';
import type { Operation } from '../api/graphql';
import { useRead } from '../api/hooks';
import { Caution, Empty, Failure, Loaded } from './panel';

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => ReactNode;
  /** A figure is set to the right, and prose may wrap. */
  readonly as?: 'figure' | 'prose';
}

interface Layout<Row> {
  readonly columns: readonly (Column<Row> | false)[];
  /** Needed where a row holds a control, so that it stays with its row as the list moves. */
  readonly keyOf?: (row: Row) => string;
  readonly isChosen?: (row: Row) => boolean;
  /** What to say when there are no rows. */
  readonly empty?: ReactNode;
}

export function Table<Row>({
  rows,
  keyOf,
  isChosen,
  empty,
  ...layout
}: Layout<Row> & { rows: readonly Row[] }): ReactNode {
  if (rows.length === 0) return empty && <Empty>{empty}</Empty>;
  const columns = layout.columns.filter((column) => column !== false);
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            {columns.map(({ heading, as }) => (
              <th key={heading} scope="col" className={as}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index} aria-current={isChosen?.(row) || undefined}>
              {columns.map(({ heading, cell, as }) => (
                <td key={heading} className={as} data-heading={heading}>
                  <div>{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export interface Page<Row> {
  readonly nodes: readonly Row[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
  /** False while the capital monitor may have something to add. */
  readonly upToDate?: boolean;
}

interface PagedQuery<Data, Variables, Row> {
  readonly query: Operation<Data, Variables>;
  readonly variables: NoInfer<Omit<Variables, 'after'>>;
  /** Undefined if what the list belongs to was not found. */
  readonly page: (data: Data) => Page<Row> | undefined;
}

/** Holds one page at a time, so a refresh costs the same however long the list is. */
export function Paged<Data, Variables extends { after?: string | null }, Row>({
  query,
  variables,
  page,
  children,
}: PagedQuery<Data, Variables, Row> & { children: (rows: readonly Row[]) => ReactNode }): ReactNode {
  const list = JSON.stringify(variables);
  const [place, setPlace] = useState({ list, cursors: [] as string[] });
  const cursors = place.list === list ? place.cursors : [];
  const read = useRead(query, { ...variables, after: cursors.at(-1) } as Variables);
  const shown = read.data && page(read.data);
  const next = shown?.pageInfo.hasNextPage ? shown.pageInfo.endCursor : null;
  const draw = (): ReactNode => {
    if (!shown) return <Failure>This is no longer in sight of this key.</Failure>;
    const { nodes, upToDate = true } = shown;
    if (nodes.length === 0 && cursors.length > 0)
      return <p className="note">This page has emptied. Go back for the rest.</p>;
    return (
      <>
        {(upToDate || nodes.length > 0) && children(nodes)}
        {!upToDate && <Caution>The capital monitor has yet to take up a change.</Caution>}
      </>
    );
  };
  return (
    <>
      <Loaded read={read}>{draw}</Loaded>
      {(next !== null || cursors.length > 0) && (
        <div className="pager">
          <button
            aria-disabled={cursors.length === 0}
            onClick={() => setPlace({ list, cursors: cursors.slice(0, -1) })}
          >
            Previous
          </button>
          <span>Page {cursors.length + 1}</span>
          <button
            aria-disabled={next === null}
            onClick={() => next !== null && setPlace({ list, cursors: [...cursors, next] })}
          >
            Next
          </button>
        </div>
      )}
    </>
  );
}

export function PagedTable<Data, Variables extends { after?: string | null }, Row = never>({
  query,
  variables,
  page,
  ...layout
}: PagedQuery<Data, Variables, Row> & Layout<NoInfer<Row>>): ReactNode {
  return (
    <Paged query={query} variables={variables} page={page}>
      {(rows) => <Table rows={rows} {...layout} />}
    </Paged>
  );
}
