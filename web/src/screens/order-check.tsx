import { useId, useState, type ReactNode } from 'react';
import { request } from '../api/client';
import { graphql, type Enum, type ResultOf } from '../api/graphql';
import { useAction, useRead } from '../api/hooks';
import { figure } from '../format/decimal';
import { time } from '../format/time';
import { Badge, Flags } from '../kit/badges';
import { Choice, Field, Form, useSettled, type Entries } from '../kit/forms';
import { Facts, Failure, Panel } from '../kit/panel';
import { Table } from '../kit/table';
import { LineLink, PARTY_COLUMN } from '../kit/usage';

const Check = graphql(`
  query Check($order: OrderInput!) {
    clock {
      now
    }
    orderCheck(order: $order) {
      allowed
      maxQuantity
      flags
      reasons {
        message
      }
      unchecked {
        message
      }
      limits {
        party {
          code
        }
        family {
          code
        }
        kind
        basis
        bucket
        passes
        exposure
        reserved
        worstCase
        limit
        headroom
        maxQuantity
      }
    }
  }
`);

const SuggestedAccounts = graphql(`
  query SuggestedAccounts($search: String) {
    accounts(search: $search, first: 10) {
      nodes {
        code
        party {
          code
        }
      }
    }
  }
`);

function check({ account = '', series = '', side, quantity, effect, price }: Entries): Promise<ResultOf<typeof Check>> {
  return request(Check, {
    order: {
      account,
      series,
      price,
      quantity: Number(quantity),
      side: side as Enum<'Side'>,
      effect: effect as Enum<'PositionEffect'> | undefined,
    },
  });
}

export function OrderCheck(): ReactNode {
  const { mutate, reset, data, error, isPending } = useAction(check);
  return (
    <>
      <h1>Order check</h1>
      <Panel title="Order" tools="A check reserves nothing, sends nothing, and leaves out capital-based limits">
        {/* A verdict is dropped at the first keystroke, so that it never stands beside another order. */}
        <Form onSubmit={(entries) => mutate(entries)} onChange={reset}>
          <AccountField />
          <Field label="Series" name="series" placeholder="HSIH6" required />
          <Choice label="Side" name="side" options={['BUY', 'SELL']} />
          <Field label="Quantity" name="quantity" type="number" min={1} max={2 ** 31 - 1} required />
          <Field label="Price (optional)" name="price" inputMode="decimal" size={12} />
          <Choice label="Effect" name="effect" options={['', 'OPEN', 'CLOSE']} blank="Account’s default" />
          <button className="primary" disabled={isPending}>
            Check
          </button>
        </Form>
        {error && <Failure>{error.message}</Failure>}
      </Panel>
      <div aria-live="polite">{data && <Verdict {...data} />}</div>
    </>
  );
}

function AccountField(): ReactNode {
  const list = useId();
  const [text, setText] = useState('');
  const { data } = useRead(SuggestedAccounts, { search: useSettled(text.trim()) || null }, 'slow');
  return (
    <>
      <Field
        label="Account"
        name="account"
        list={list}
        required
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <datalist id={list}>
        {data?.accounts.nodes.map(({ code, party }) => (
          <option key={code} value={code} label={party.code} />
        ))}
      </datalist>
    </>
  );
}

function Verdict({ clock, orderCheck }: ResultOf<typeof Check>): ReactNode {
  const { allowed, maxQuantity, flags, reasons, unchecked, limits } = orderCheck;
  return (
    <Panel title="Verdict" tools={`As at ${time(clock.now)}`}>
      <Facts
        of={{
          Answer: allowed ? <Badge tone="good">Allowed</Badge> : <Badge tone="bad">Refused</Badge>,
          'Largest quantity within the limits': maxQuantity === null ? 'No limit applies' : figure(maxQuantity),
          'Look twice': flags.length > 0 && <Flags of={flags} />,
        }}
      />
      {reasons.map(({ message }) => (
        <p key={message} className="failure">
          {message}
        </p>
      ))}
      {unchecked.map(({ message }) => (
        <p key={message}>
          <Badge tone="unknown">Not checked</Badge> {message}
        </p>
      ))}
      <Table
        rows={limits}
        columns={[
          {
            heading: 'Result',
            cell: ({ passes }) => (passes ? <Badge tone="good">Passes</Badge> : <Badge tone="bad">Fails</Badge>),
          },
          PARTY_COLUMN,
          { heading: 'Measure', cell: (limit) => <LineLink of={limit} /> },
          { heading: 'Exposure', as: 'figure', cell: ({ exposure }) => figure(exposure) },
          { heading: 'Reserved', as: 'figure', cell: ({ reserved }) => figure(reserved) },
          { heading: 'If it fills', as: 'figure', cell: ({ worstCase }) => figure(worstCase) },
          { heading: 'Limit', as: 'figure', cell: ({ limit }) => figure(limit) },
          { heading: 'Headroom', as: 'figure', cell: ({ headroom }) => <b>{figure(headroom)}</b> },
          {
            heading: 'Largest quantity',
            as: 'figure',
            cell: (limit) => (limit.maxQuantity === null ? 'Any' : figure(limit.maxQuantity)),
          },
        ]}
      />
    </Panel>
  );
}
