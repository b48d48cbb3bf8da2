export const ERROR_CODES = ['INVALID', 'NOT_FOUND', 'CONFLICT', 'FORBIDDEN'] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];
export type InputPath = readonly (string | number)[];

/** A refusal that the caller can mend. Its message is written for them, and is safe to show. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly code: ErrorCode = 'INVALID',
    readonly path: InputPath = [],
  ) {
    super(message);
  }
}

/** Runs `read`, and places any refusal at `path` in the caller's input. */
export function atPath<T>(path: InputPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, error.code, [...path, ...error.path]) : error;
  }
}

/** A user's value as a message shows it: in quotes, and cut if long. */
export function quoted(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
