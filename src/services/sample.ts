const MAX_LISTED = 100;

/** A count of things for a job's result, with the first hundred of them. */
export class Sample<T> {
  count = 0;
  readonly first: T[] = [];

  add(item: T): void {
    if ((this.count += 1) <= MAX_LISTED) this.first.push(item);
  }
}
