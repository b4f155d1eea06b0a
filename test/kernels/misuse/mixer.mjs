import { below, call, collect, entryPoints, flag, load, oneOf, pick, takeAway } from './caller.mjs';

const addon = load('audio');
const frames = oneOf(0, 1, 64, 511, 512, 513, 4096, 32768, 32769, 2 ** 31 - 1);
const lane = oneOf(0, 1, 2, addon.laneCount - 1, addon.laneCount);
const lent = [];

function samples() {
  const bytes = 4 * pick([0, 1, 7, 512, 4097, 40000]);
  const Kind = pick([ArrayBuffer, ArrayBuffer, SharedArrayBuffer]);
  const buffer = new Kind(bytes, below(3) ? undefined : { maxByteLength: bytes });
  const view = new Float32Array(buffer, bytes && 4 * below(2)).fill(pick([0.5, -9, Number.NaN, Infinity]));
  if (below(8) === 0) takeAway(view);
  lent.push(view);
  return view;
}

// Devices have calls of their own, and real-time priority would let this loop hold up the machine.
const { openPortAudio, hush, raisePriority, ...functions } = addon;
const mixer = entryPoints('audio', functions, {
  configure: [oneOf(0, 1, 48000, 1e7), frames, oneOf(0, 1, 2, 8, 1024), flag],
  status: [],
  frameNow: [],
  latencyFrames: [],
  fadeOut: [oneOf(0, 1e-300, 60)],
  setTap: [flag],
  readTap: [samples, samples],
  pull: [samples, oneOf(0, 1, 2, 3), oneOf(0, 1e-4)],
  openLane: [lane, oneOf(0, 1, 1e6), samples, samples],
  closeLane: [lane],
  busySeconds: [lane],
  silenceLibraries: [],
});

export async function round() {
  const methods = [...mixer];
  for (let turn = 0; turn < 300; turn++) {
    const method = pick(methods);
    // It may sleep.
    if (method.name === 'lane.awaitDemand' && below(8)) continue;
    const writer = call(method);
    const recipes = { awaitDemand: [], nextFrame: [], write: [frames], fadeOut: [frames] };
    if (writer?.write) methods.push(...entryPoints('lane', writer, recipes));
    if (turn % 100 < 99) continue;
    for (const view of lent.splice(0)) if (below(2)) takeAway(view);
    await collect();
  }
}
