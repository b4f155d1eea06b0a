// Descriptor 4 is a file that stands in for the plugin's memory.
import assert from 'node:assert/strict';
import { ftruncateSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { call, collect, entryPoints, load, oneOf, takeAway } from './caller.mjs';

const MEMORY_DESCRIPTOR = 4;
/** The owner, the two counters and the priority come before the header. */
const SIGNAL_WORDS = 4;
const OWNER = 99;

const bridge = load('bridge');
const methods = entryPoints('bridge', bridge, {
  openLane: [oneOf(0, 1, 3, 4), oneOf(0, 1, 2 ** 32 - 1)],
  dieWithParent: [],
});

if (isMainThread) {
  ftruncateSync(MEMORY_DESCRIPTOR, 100);
  assert.throws(() => bridge.openLane(3, 1), /cannot map/);
  ftruncateSync(MEMORY_DESCRIPTOR, 2 << 20);
}

function serveOneBlock() {
  const { header, next } = bridge.openLane(2, OWNER);
  const signals = new Int32Array(header.buffer, header.byteOffset - 4 * SIGNAL_WORDS, SIGNAL_WORDS);
  signals[0] = OWNER;
  signals[1]++;
  assert.equal(next(), true);
  signals[0] = 0;
  assert.equal(next(), false);
}

export async function round() {
  if (isMainThread) serveOneBlock();
  const nexts = [];
  const views = [];
  for (let turn = 0; turn < 16; turn++) {
    const lane = call(methods[turn % methods.length]);
    if (!lane) continue;
    const { next, ...rest } = lane;
    if (turn % 4) views.push(...Object.values(rest));
    else nexts.push(...entryPoints('lane', lane, { next: [] }));
    if (turn % 3 === 0) takeAway(lane.header);
  }
  await collect();
  for (const next of nexts) assert.equal(call(next), false);
  for (const view of views) if (view.length > 0) view.fill(-1);
}
