export const keyHertz = (key: number): number => 440 * 2 ** ((key - 69) / 12);
export const keyOfHertz = (hertz: number): number => 69 + 12 * Math.log2(hertz / 440);
export const powerDecibels = (power: number): number => 10 * Math.log10(power + 1e-30);
export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const mean = (values: number[]): number => sum(values) / values.length;

export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

export function largest(values: Iterable<number>): number {
  let most = Number.NEGATIVE_INFINITY;
  for (const value of values) if (value > most) most = value;
  return most;
}

/** The first item with the lowest cost. */
export function cheapest<Item>(items: Item[], cost: (item: Item) => number): Item {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

/** From `first` to `last` by equal ratios. */
export function geometricSteps(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first * (last / first) ** (index / (count - 1)));
}
