// A worker that feeds the naudiodon process from the mixer, so that a busy main thread cannot starve it.
import { fork } from 'node:child_process';
import { tmpdir } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { loadAudioAddon } from './addon.js';
import type { NaudiodonReport, NaudiodonRequest, StartRequest } from './naudiodon-messages.js';

const KILL_MILLISECONDS = 1000;

const addon = loadAudioAddon();
const child = fork(new URL('./naudiodon-process.js', import.meta.url), {
  serialization: 'advanced',
  execArgv: [],
  stdio: ['ignore', 'ignore', workerData.showsDriverMessages ? 2 : 'ignore', 'ipc'],
  // Ctrl-C must not reach it before the fade has played.
  detached: true,
  // naudiodon leaves a crash.log in the working folder.
  cwd: tmpdir(),
});
let format: StartRequest | undefined;

function send(request: NaudiodonRequest): void {
  // With a callback, a closed channel is no error; the exit is reported instead.
  child.send(request, () => {});
}

function feed({ blockFrames, channels, sampleRateHertz }: StartRequest): void {
  const samples = new Float32Array(blockFrames * channels);
  addon?.pull(samples, channels, blockFrames / sampleRateHertz);
  send({ kind: 'block', samples });
}

child.on('message', (report: NaudiodonReport) => {
  if (report.kind !== 'hungry') parentPort?.postMessage(report);
  else if (format) feed(format);
});
child.on('exit', () => parentPort?.close());

parentPort?.on('message', (request: NaudiodonRequest) => {
  if (request.kind === 'start') {
    format = request;
    send(request);
  } else {
    format = undefined;
    if (child.connected) child.disconnect();
    setTimeout(() => child.kill('SIGKILL'), KILL_MILLISECONDS).unref();
  }
});
