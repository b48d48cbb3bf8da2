export const EXIT = {
  CLEAR: 0,
  /** A breach or an unknown, or a job that failed or was cancelled. */
  NOT_CLEAR: 1,
  /** No answer: the input could not be read, or the command failed. */
  UNREADABLE: 2,
} as const;
