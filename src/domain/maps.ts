/** The value under `key`, made and stored first if there is none. */
export function entryOf<K, V>(map: Map<K, V>, key: K, make: (key: K) => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make(key)));
  return value;
}

/** Far more than the series that are ever listed. */
const MAX_REMEMBERED = 200_000;

/** The same, for keys that callers choose: a memory that has grown too large starts again. */
export function remembered<V>(memory: Map<string, V>, key: string, make: () => V): V {
  if (memory.size >= MAX_REMEMBERED) memory.clear();
  return entryOf(memory, key, make);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) entryOf(groups, keyOf(value), () => []).push(value);
  return groups;
}
