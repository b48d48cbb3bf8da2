import { useState, type ReactNode } from 'react';
import { graphql } from '../../api/graphql';
import { Panel } from '../../kit/panel';
import { Paged } from '../../kit/table';
import { PartyLink } from '../../kit/usage';

const Controllers = graphql(`
  query Controllers($code: String!, $after: String) {
    party(code: $code) {
      linked: controllers(first: 10, after: $after) {
        nodes {
          code
          name
          further: controllers(first: 1) {
            nodes {
              code
            }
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

const Controlled = graphql(`
  query Controlled($code: String!, $after: String) {
    party(code: $code) {
      linked: controls(first: 10, after: $after) {
        nodes {
          code
          name
          further: controls(first: 1) {
            nodes {
              code
            }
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

interface BranchProps {
  readonly code: string;
  readonly query: typeof Controllers;
}

/** A party may have several controllers, so it is drawn as two trees that grow away from it. */
export function ControlTree({ code }: { code: string }): ReactNode {
  return (
    <Panel title="Control">
      <div className="tree">
        <h3>Controlled by</h3>
        <Branch code={code} query={Controllers} />
        <h3>Controls</h3>
        <Branch code={code} query={Controlled} />
      </div>
    </Panel>
  );
}

function Branch({ code, query }: BranchProps): ReactNode {
  return (
    <Paged query={query} variables={{ code }} page={(data) => data.party?.linked}>
      {(parties) => (
        <ul>
          {parties.length === 0 && <li className="muted">No one</li>}
          {parties.map((party) => (
            <Twig
              key={party.code}
              code={party.code}
              name={party.name}
              query={query}
              goesOn={party.further.nodes.length > 0}
            />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function Twig({ code, name, query, goesOn }: BranchProps & { name: string; goesOn: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      {goesOn && (
        <button aria-expanded={isOpen} aria-label={`Links of ${code}`} onClick={() => setOpen(!isOpen)}>
          {isOpen ? '−' : '+'}
        </button>
      )}{' '}
      <PartyLink code={code} /> {name !== code && <span className="muted">{name}</span>}
      {isOpen && <Branch code={code} query={query} />}
    </li>
  );
}
