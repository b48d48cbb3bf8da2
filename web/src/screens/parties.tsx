import { useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { words } from '../format/words';
import { Tag } from '../kit/badges';
import { Field, useSettled } from '../kit/forms';
import { Panel } from '../kit/panel';
import { PagedTable } from '../kit/table';
import { PARTY_COLUMN, PartyLink } from '../kit/usage';

const FoundParties = graphql(`
  query FoundParties($search: String, $after: String) {
    parties(search: $search, first: 25, after: $after) {
      nodes {
        code
        name
        unassigned
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const FoundAccounts = graphql(`
  query FoundAccounts($search: String, $party: String, $first: Int!, $after: String) {
    accounts(search: $search, party: $party, first: $first, after: $after) {
      nodes {
        code
        kind
        unassigned
        party {
          code
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function Parties(): ReactNode {
  const [text, setText] = useState('');
  const search = useSettled(text.trim()) || undefined;
  return (
    <>
      <h1>Parties and accounts</h1>
      <div className="form bare" role="search">
        <Field
          label="Code or name"
          type="search"
          size={32}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </div>
      <div className="columns even">
        <Panel title="Parties">
          <PagedTable
            query={FoundParties}
            variables={{ search }}
            page={(data) => data.parties}
            keyOf={({ code }) => code}
            empty={search ? 'No party matches.' : 'No parties yet. Upload a parties file or an accounts file.'}
            columns={[
              { heading: 'Party', cell: ({ code }) => <PartyLink code={code} /> },
              {
                heading: 'Name',
                as: 'prose',
                cell: ({ name, unassigned }) => (
                  <>
                    {name} {unassigned && <Tag>Not set up</Tag>}
                  </>
                ),
              },
            ]}
          />
        </Panel>
        <Accounts search={search} first={25} />
      </div>
    </>
  );
}

export function Accounts(variables: { search?: string; party?: string; first: number }): ReactNode {
  return (
    <Panel title="Accounts">
      <PagedTable
        query={FoundAccounts}
        variables={variables}
        page={(data) => data.accounts}
        keyOf={({ code }) => code}
        empty={variables.search ? 'No account matches.' : 'No accounts yet. Upload an accounts file.'}
        columns={[
          { heading: 'Account', cell: ({ code }) => code },
          PARTY_COLUMN,
          {
            heading: 'Kind',
            as: 'prose',
            cell: ({ kind, unassigned }) => (unassigned ? <Tag>Not set up</Tag> : words(kind)),
          },
        ]}
      />
    </Panel>
  );
}
