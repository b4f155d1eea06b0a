// `main.mjs SUBJECT ROUNDS` misuses one addon, first alone and then beside workers that are ended in mid-call.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { below, reached } from './caller.mjs';

const [subject, rounds] = process.argv.slice(2);
const { round } = await import(`./${subject}.mjs`);

if (!isMainThread) {
  parentPort.postMessage('started');
  for (;;) await round();
}

for (let index = 0; index < Number(rounds); index++) {
  await round();
  if (index % 3 > 0) continue;
  const env = { ...process.env, MISUSE_SEED: String(below(1e6)) };
  const worker = new Worker(new URL(import.meta.url), { argv: [subject], env });
  await once(worker, 'message');
  await sleep(below(40));
  await worker.terminate();
}
console.log(JSON.stringify(reached));
