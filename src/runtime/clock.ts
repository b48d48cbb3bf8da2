/** The service's time. It always runs, but may be set apart from the wall clock for a rehearsal. */
export class Clock {
  constructor(public offsetMs = 0) {}

  static startingAt(instant: Date): Clock {
    return new Clock(instant.getTime() - Date.now());
  }

  now(): Date {
    return new Date(Date.now() + this.offsetMs);
  }

  get isRehearsal(): boolean {
    return this.offsetMs !== 0;
  }
}
