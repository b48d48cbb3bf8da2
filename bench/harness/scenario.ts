import type { Bench } from './bench';

export type Unit = 's' | 'ms' | 'µs' | '/s' | 'MB';

/** One row of the table. */
export interface Figure {
  readonly work: string;
  readonly unit: Unit;
  readonly value: number;
  /** In the same unit, and from the same run. */
  readonly baseline?: { readonly name: string; readonly value: number };
  /** It bounds the ratio to the baseline, or the value itself if there is none. */
  readonly target?: { readonly atLeast: number } | { readonly atMost: number };
}

export interface Scenario {
  /** What `--only` calls it. */
  readonly name: string;
  /** Throws if the service gives a wrong answer. */
  run(bench: Bench): Promise<Figure[]>;
}
