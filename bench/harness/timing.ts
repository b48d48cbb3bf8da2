export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Takes one measurement. */
export type Round = () => Promise<number>;

export async function medianOf(rounds: number, round: Round): Promise<number> {
  const values: number[] = [];
  while (values.length < rounds) values.push(await round());
  return median(values);
}

/** The median of each after a round to warm up. They take turns, so that a slow spell of the machine falls on both. */
export async function inTurns(rounds: number, first: Round, second: Round): Promise<[number, number]> {
  const pairs: [number, number][] = [];
  while (pairs.length <= rounds) pairs.push([await first(), await second()]);
  pairs.shift();
  return [median(pairs.map(([value]) => value)), median(pairs.map(([, value]) => value))];
}
