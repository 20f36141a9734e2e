// Matches two lists of siblings, in order and in linear time.

export type Key<T> = (item: T) => string;

/**
 * Returns the item of `before` that each item of `after` continues. The keys go from the most telling to the
 * least: each is used only in the gaps that the earlier ones left.
 */
export function align<T>(before: T[], after: T[], keys: Key<T>[]): Map<T, T> {
  const matches = new Map<T, T>();
  alignGap(before, after, keys, matches);
  return matches;
}

function alignGap<T>(before: T[], after: T[], keys: Key<T>[], matches: Map<T, T>): void {
  const [key, ...weaker] = keys;
  if (!key || before.length === 0 || after.length === 0) return;
  const [oldMiddle, newMiddle] = matchEnds(before, after, key, matches);
  const oldPlaces = placesByKey(oldMiddle, key);
  const newPlaces = placesByKey(newMiddle, key);
  let oldNext = 0;
  let newNext = 0;
  newMiddle.forEach((item, index) => {
    const places = oldPlaces.get(key(item)) ?? [];
    // A repeated key, such as that of white space, could match far ahead and orphan all between.
    const ambiguous = places.length > 1 || newPlaces.get(key(item))?.length !== 1;
    if (ambiguous && weaker.length > 0) return;
    let place = places.pop();
    while (place !== undefined && place < oldNext) place = places.pop();
    if (place === undefined) return;
    alignGap(oldMiddle.slice(oldNext, place), newMiddle.slice(newNext, index), weaker, matches);
    matches.set(item, oldMiddle[place] as T);
    oldNext = place + 1;
    newNext = index + 1;
  });
  alignGap(oldMiddle.slice(oldNext), newMiddle.slice(newNext), weaker, matches);
}

/** Matches the common start and end of two lists and returns what lies between. */
function matchEnds<T>(before: T[], after: T[], key: Key<T>, matches: Map<T, T>): [T[], T[]] {
  const match = (old: T | undefined, item: T | undefined): boolean => {
    if (old === undefined || item === undefined || key(old) !== key(item)) return false;
    matches.set(item, old);
    return true;
  };
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (match(before[head], after[head])) head++;
  let tail = 0;
  while (head + tail < shortest && match(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  return [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
}

/** Lists the indexes of each key, last first. */
function placesByKey<T>(items: T[], key: Key<T>): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (let index = items.length - 1; index >= 0; index--) {
    const name = key(items[index] as T);
    const known = places.get(name);
    if (known) known.push(index);
    else places.set(name, [index]);
  }
  return places;
}
