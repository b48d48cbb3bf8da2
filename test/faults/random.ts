import { createHash } from 'node:crypto';

/** Each part of a trial draws from a stream of its own, so its choices do not depend on the timing of the others. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  stream(name: string) {
    return new Random(`${this.seed}/${name}`);
  }

  /** From 0, and below 1. */
  fraction() {
    return createHash('sha256').update(`${this.seed} ${this.draws++}`).digest().readUInt32BE() / 2 ** 32;
  }

  between(least: number, most: number) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<T>(items: readonly T[]) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }
}
