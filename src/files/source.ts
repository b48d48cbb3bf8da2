/** A user's file, exactly as it was saved. */
export interface Source {
  /** What messages call it. */
  readonly name: string;
  readonly bytes: Buffer;
}
