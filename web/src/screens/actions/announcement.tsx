import { useState, type ReactNode } from 'react';
import { mutate } from '../../api/client';
import { graphql, type VariablesOf } from '../../api/graphql';
import { useAction } from '../../api/hooks';
import { words } from '../../format/words';
import { Choice, Field, Form, type Entries } from '../../kit/forms';
import { Failure, Panel } from '../../kit/panel';

const Announce = graphql(`
  mutation Announce($input: CorporateActionInput!) {
    payload: corporateActionAnnounce(input: $input) {
      errors {
        message
      }
    }
  }
`);

type Event = VariablesOf<typeof Announce>['input']['event'];
type Kind = Exclude<keyof Event, 'publishedRatio'>;

/** Each event's terms, and whether each must be given. */
const TERMS: { [K in Kind]: Record<keyof NonNullable<Event[K]>, boolean> } = {
  bonusIssue: { newShares: true, heldShares: true },
  split: { oldShares: true, newShares: true },
  rightsIssue: { newShares: true, heldShares: true, subscriptionPrice: true, close: true },
  specialDividend: { amount: true, announcementClose: true, close: true, ordinaryDividend: false },
  ordinaryDividend: { amount: true },
  bonusWarrants: { value: true, close: true, ordinaryDividend: false },
  merger: { newShares: true, heldShares: true, cash: false, close: false },
  spinOff: { entitlementValue: false, sharePrice: false, floor: false, publishedRatio: false },
};

/** Reads `A=B, C=D`. */
function pairsIn(text = ''): [string, string][] {
  return text
    .split(',')
    .filter((pair) => pair.trim())
    .map((pair) => {
      const [left, right, extra] = pair.split('=').map((side) => side.trim());
      if (!left || !right || extra !== undefined)
        throw new Error(`"${pair.trim()}" is not a pair. Write it as OLD=NEW or SERIES=PRICE.`);
      return [left, right];
    });
}

async function announce(
  kind: Kind,
  { stockCode = '', exDate = '', options, futures, prices, ...terms }: Entries,
): Promise<void> {
  const roots = [
    ...pairsIn(options).map(([from, to]) => ({ kind: 'OPTIONS' as const, from, to })),
    ...pairsIn(futures).map(([from, to]) => ({ kind: 'FUTURES' as const, from, to })),
  ];
  const settlementPrices = pairsIn(prices).map(([series, price]) => ({ series, price }));
  await mutate(Announce, { input: { stockCode, exDate, roots, settlementPrices, event: { [kind]: terms } } });
}

export function Announcement(): ReactNode {
  const [kind, setKind] = useState<Kind>('bonusIssue');
  const {
    mutate: submit,
    reset,
    error,
    isPending,
    isSuccess,
  } = useAction((entries: Entries) => announce(kind, entries));
  return (
    <Panel title="Announce an action" tools="One whose ex-date has come is applied at once">
      <Form onSubmit={(entries) => submit(entries)} onChange={reset}>
        <Field label="Stock code" name="stockCode" size={8} required />
        <Field label="Ex-date" name="exDate" type="date" required />
        <Choice label="Event" options={Object.keys(TERMS) as Kind[]} onChange={setKind} />
        {Object.entries(TERMS[kind]).map(([name, required]) => (
          <Field
            key={`${kind} ${name}`}
            label={`${words(name)}${required ? '' : ' (optional)'}`}
            name={name}
            inputMode="decimal"
            size={10}
            required={required}
          />
        ))}
        <p className="muted">
          Give each root with its temporary root from the exchange’s circular, with commas between.
        </p>
        <Field label="Option roots" name="options" placeholder="OLD=NEW" />
        <Field label="Futures roots" name="futures" placeholder="OLD=NEW" />
        <Field label="Futures settlement prices (optional)" name="prices" placeholder="SERIES=PRICE" size={30} />
        <button className="primary" disabled={isPending || isSuccess}>
          Announce
        </button>
        <span role="status">{isSuccess && 'Announced.'}</span>
      </Form>
      {error && <Failure>{error.message}</Failure>}
    </Panel>
  );
}
