/** A fault in the settings or the machine that an operator can mend. Its message says how, and holds no secret. */
export class SetupError extends Error {}

/** The code of a system or PostgreSQL error, such as ENOENT or 28P01. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

/** A failed connection to a name with several addresses has a code but no message. */
export function reasonOf(error: unknown): string {
  return (error as Error | null)?.message || (codeOf(error) ?? String(error));
}
