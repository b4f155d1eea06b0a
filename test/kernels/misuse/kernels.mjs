import { isMainThread } from 'node:worker_threads';
import { typeScriptKernels } from '../../../dist/engine/kernels/typescript.js';
import { below, call, collect, entryPoints, load, pick, takeAway } from './caller.mjs';

const { backends } = load('kernels');
const EDGES = [7, 8, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257, 2 ** 31 - 1];
const WILD = [...EDGES, 0, 1, 2, 3, -1, 0.5, 15.5, 1e9, 1e300, -(2 ** 31), Number.NaN, Infinity, -Infinity];

const count = () => (below(4) ? below(4) : pick(EDGES));
const size = () => (below(3) ? below(40) : pick(EDGES));

/** Every argument of a kernel is a whole number, so the TypeScript twin says all that is needed. */
function open(backend) {
  const kernels = backend.create();
  const twin = typeScriptKernels.create();
  const names = Object.keys(kernels).filter((name) => typeof kernels[name] === 'function');
  const recipe = (name) => Array(twin[name].length).fill(name.match(/^add(?!Mix)/) ? size : count);
  const recipes = Object.fromEntries(names.map((name) => [name, recipe(name)]));
  return { methods: entryPoints(backend.name, kernels, recipes), lists: viewsOf(kernels) };
}

const viewsOf = (object) => Object.values(object ?? {}).filter(ArrayBuffer.isView);

/** Counts, offsets and flags lie at the start of a view, or all through a short one. */
function scribble(view) {
  const length = Math.min(view.length, 1400);
  if (length > 0 && below(3) === 0) view.fill(pick(WILD), 0, length);
  else for (let at = 0; at < length; at++) view[at] = pick(WILD);
}

export async function round() {
  // A worker stays within the addon for nearly all its time, so that it is ended there.
  while (!isMainThread) backends[0].create().addBank(1);
  for (const backend of backends) {
    const { methods, lists } = open(backend);
    const views = [];
    for (let turn = 0; turn < 600; turn++) {
      views.push(...viewsOf(call(pick(methods))).filter(({ length }) => length < 2000 || below(4) === 0));
      if (views.length > 0) scribble(views[below(Math.min(views.length, below(2) ? 25 : views.length))]);
      const list = pick(lists);
      for (let at = 0; at < 4; at++) list[at] = below(12) ? below(4) : pick(WILD);
      if (turn !== 450) continue;
      // The loops must not miss what JavaScript lets go of.
      for (const view of [...views.splice(0), pick(lists)]) if (below(2)) takeAway(view);
      if (below(3) === 0) await collect();
    }
    // Nor the views miss their kernels.
    methods.length = 0;
    if (below(3) === 0) await collect();
    for (const view of views) scribble(view);
  }
}
