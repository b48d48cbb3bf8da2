/** A made-up market. Its weights are written out here, apart from the product's rules, so that they can check them. */

/** A Tuesday morning in the day session, and the close before it. */
export const OPENING = '2026-03-10T10:00:00+08:00';
export const LAST_CLOSE = '2026-03-09';

/** Deltas have four places and weights one, so every amount is a whole number of these parts of a contract. */
export const PARTS = 100_000;

export interface Listing {
  readonly name: string;
  /** The name with its year in full, as the store has it. */
  readonly key: string;
  readonly family: string;
  readonly price: string;
  /** What one long and one short contract add to each total, in `PARTS`. */
  readonly counts: readonly (readonly [kindAndBucket: string, perLong: number, perShort: number])[];
}

const MONTHS = [3, 4, 6, 9];
const RIGHTS = ['CALL', 'PUT'] as const;
const futureLetter = (month: number): string => 'FGHJKMNQUVXZ'.charAt(month - 1);
const optionLetter = (month: number, right: string): string =>
  (right === 'CALL' ? 'ABCDEFGHIJKL' : 'MNOPQRSTUVWX').charAt(month - 1);
const stepsAround = (reach: number): number[] => Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
const named = (stem: string): Pick<Listing, 'name' | 'key'> => ({ name: `${stem}6`, key: `${stem}2026` });

export const deltaRows: string[] = [];
export const classRows: string[] = [];

function indexFamily(family: string, level: number, step: number, root: string, mini?: string): Listing[] {
  const listings: Listing[] = [];
  const list = (contract: string, price: number, delta: number): void => {
    const add = (code: string, parts: number): unknown =>
      listings.push({ ...named(code + contract), family, price: `${price}`, counts: [['NET_DELTA ', parts, -parts]] });
    add(root, delta * 10);
    if (mini) add(mini, delta * 2);
  };
  for (const month of MONTHS) list(futureLetter(month), level, 10_000);
  for (const month of MONTHS) {
    for (const away of stepsAround(20)) {
      const callDelta = Math.round(10_000 / (1 + Math.exp(away / month)));
      for (const right of RIGHTS) {
        const contract = `${level + away * step}${optionLetter(month, right)}`;
        const delta = right === 'CALL' ? callDelta : callDelta - 10_000;
        deltaRows.push(`${root}${contract}6,${(delta / 10_000).toFixed(4)}`);
        list(contract, 20 + Math.round(Math.abs(delta) / 10), delta);
      }
    }
  }
  return listings;
}

function optionClass(index: number): Listing[] {
  const root = `O${String(index).padStart(2, '0')}`;
  classRows.push(`${root},OPTIONS,${90_000 + index},500,${index < 20 ? 150_000 : 50_000}`);
  return MONTHS.flatMap((month) =>
    stepsAround(7).flatMap((away) =>
      RIGHTS.map((right): Listing => {
        const [strike, letter] = [100 + away * 2.5, optionLetter(month, right)];
        const [ofLong, ofShort] = right === 'CALL' ? ['BULLISH', 'BEARISH'] : ['BEARISH', 'BULLISH'];
        return {
          name: `${root}${strike.toFixed(2)}${letter}6`,
          key: `${root}${strike}${letter}2026`,
          family: `${root}-OPTIONS`,
          price: '3.45',
          counts: [
            [`${ofLong}_CONTRACTS `, PARTS, 0],
            [`${ofShort}_CONTRACTS `, 0, PARTS],
          ],
        };
      }),
    ),
  );
}

function futuresClass(index: number): Listing[] {
  const root = `F${String(index).padStart(2, '0')}`;
  classRows.push(`${root},FUTURES,${90_000 + index},500,${index < 10 ? 25_000 : 5000}`);
  return MONTHS.map((month) => ({
    ...named(root + futureLetter(month)),
    family: `${root}-FUTURES`,
    price: '101.2',
    counts: [
      ['NET_CONTRACTS ', PARTS, -PARTS],
      [`SINGLE_MONTH_CONTRACTS 2026-0${month}`, PARTS, PARTS],
    ],
  }));
}

/** Each family is a list of its series, the most traded first. */
export const indexFamilies = [
  indexFamily('HSI', 26_000, 200, 'HSI', 'MHI'),
  indexFamily('HSCEI', 9000, 100, 'HHI', 'MCH'),
  indexFamily('HSTECH', 5500, 50, 'HTI'),
];
export const optionClasses = Array.from({ length: 100 }, (_, index) => optionClass(index));
export const futuresClasses = Array.from({ length: 40 }, (_, index) => futuresClass(index));

export const listings: ReadonlyMap<string, Listing> = new Map(
  [...indexFamilies, ...optionClasses, ...futuresClasses].flat().map((listing) => [listing.name, listing]),
);
