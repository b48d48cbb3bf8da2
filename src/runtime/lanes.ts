/** Each lane has its own queue and workers, so that a long job never holds up an urgent one. */
export const LANES = {
  urgent: { concurrency: 4 },
  imports: { concurrency: 1 },
  heavy: { concurrency: 1 },
  history: { concurrency: 1 },
} as const;
export type Lane = keyof typeof LANES;

/** A long job can keep an event loop busy for seconds, so these two groups get a process each. */
export const URGENT_LANES: readonly Lane[] = ['urgent'];
export const LONG_LANES: readonly Lane[] = ['imports', 'heavy', 'history'];
export const ALL_LANES = [...URGENT_LANES, ...LONG_LANES];
