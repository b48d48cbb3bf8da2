/** Where the service keeps its data, and where it queues its work. */
export interface Backends {
  readonly databaseUrl: string;
  /** Unset: queues and wake-ups are on PostgreSQL. */
  readonly redisUrl?: string | undefined;
  /** Sets this store's keys apart from those of other stores on the same Redis. */
  readonly namespace: string;
}
