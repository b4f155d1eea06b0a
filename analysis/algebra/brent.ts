const MOST_ITERATIONS = 200;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** A zero between two places where the function differs in sign (Brent 1973, chapter 4). */
export function findRoot(
  value: (x: number) => number,
  from: number,
  to: number,
  tolerance = 1e-14 * Math.abs(to - from),
): number {
  let last = { x: from, y: value(from) };
  let best = { x: to, y: value(to) };
  let opposite = last;
  let step = to - from;
  let stepBefore = step;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    if (Math.abs(opposite.y) < Math.abs(best.y)) [last, best, opposite] = [best, opposite, best];
    const least = 2 * Number.EPSILON * Math.abs(best.x) + tolerance / 2;
    const half = (opposite.x - best.x) / 2;
    if (Math.abs(half) <= least || best.y === 0) break;
    const slope = (last.x - best.x) / (last.y - best.y);
    const bend =
      last === opposite ? 0 : ((opposite.x - last.x) / (opposite.y - last.y) - slope) / (opposite.y - best.y);
    const guess = best.y * (bend * last.y - slope);
    const trusted = guess / half >= 0 && guess / half < 1.5 && Math.abs(guess) < Math.abs(stepBefore) / 2;
    [stepBefore, step] = trusted && Math.abs(stepBefore) >= least ? [step, guess] : [half, half];
    last = best;
    const x = best.x + (Math.abs(step) > least ? step : Math.sign(half) * least);
    best = { x, y: value(x) };
    if (best.y > 0 === opposite.y > 0) {
      opposite = last;
      step = stepBefore = best.x - last.x;
    }
  }
  return best.x;
}

/** Where the function is least between two places, by parabolas and golden sections (Brent 1973, chapter 5). */
export function findMinimum(
  value: (x: number) => number,
  from: number,
  to: number,
  tolerance = 1e-8 * Math.abs(to - from),
): number {
  let [low, high] = [Math.min(from, to), Math.max(from, to)];
  const start = low + GOLDEN * (high - low);
  let best = { x: start, y: value(start) };
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const least = 2 * Number.EPSILON * Math.abs(best.x) + tolerance / 2;
    if (Math.max(best.x - low, high - best.x) <= 2 * least) break;
    const slope = (second.y - best.y) / (second.x - best.x);
    const bend = ((third.y - best.y) / (third.x - best.x) - slope) / (third.x - second.x);
    const guess = (second.x - best.x - slope / bend) / 2;
    const room = best.x < (low + high) / 2 ? high - best.x : low - best.x;
    const inside = best.x + guess > low + least && best.x + guess < high - least;
    const trusted = bend > 0 && inside && Math.abs(guess) < Math.abs(stepBefore) / 2;
    [stepBefore, step] = trusted ? [step, guess] : [room, GOLDEN * room];
    const x = best.x + (Math.abs(step) > least ? step : Math.sign(room) * least);
    const tried = { x, y: value(x) };
    if (tried.y <= best.y) {
      if (x < best.x) high = best.x;
      else low = best.x;
      [best, second, third] = [tried, best, second];
      continue;
    }
    if (x < best.x) low = x;
    else high = x;
    if (tried.y <= second.y || second === best) [second, third] = [tried, second];
    else if (tried.y <= third.y || third === best || third === second) third = tried;
  }
  return best.x;
}
