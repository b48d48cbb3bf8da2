/** Who made a change, and when by the service's clock. */
export interface Stamp {
  readonly recordedAt: Date;
  readonly recordedBy: string;
}
