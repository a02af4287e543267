// Room for every day since portability began, at a few times of day.
const CACHE_SIZE = 50_000;

/** The value that is kept under a key, computed if need be. A full cache starts afresh. */
export function cached<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(key, (value = compute()));
  }
  return value;
}
