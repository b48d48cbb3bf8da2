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

export function percentile(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((rank * values.length) / 100) - 1] ?? NaN;
}

/** Takes one measurement. */
export type Round = () => Promise<number>;

export async function medianOf(rounds: number, round: Round): Promise<number> {
  const values: number[] = [];
  while (values.length < rounds) values.push(await round());
  return median(values);
}

/** What each gave, after a round to warm up. They take turns, so that a slow spell of the machine falls on both. */
export async function takeTurns<T>(
  rounds: number,
  first: () => Promise<T>,
  second: () => Promise<T>,
): Promise<[T[], T[]]> {
  const pairs: [T, T][] = [];
  while (pairs.length <= rounds) pairs.push([await first(), await second()]);
  pairs.shift();
  return [pairs.map(([value]) => value), pairs.map(([, value]) => value)];
}

/** The median of each. */
export async function inTurns(rounds: number, first: Round, second: Round): Promise<[number, number]> {
  const [firsts, seconds] = await takeTurns(rounds, first, second);
  return [median(firsts), median(seconds)];
}
