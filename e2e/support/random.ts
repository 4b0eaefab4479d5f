/** Mulberry32: the same numbers for the same seed. */
export function seededRandom(seed: number) {
  function next(): number {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }
  const below = (limit: number): number => Math.floor(next() * limit);
  return { next, below, pick: <Item>(items: Item[]): Item => items[below(items.length)] as Item };
}
