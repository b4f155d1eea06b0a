// naudiodon runs in a process of its own: it prints to stdout, takes over SIGSEGV, and once its device
// is gone it holds a thread for ever, which would keep the player from exiting.
import { createRequire } from 'node:module';
import type { Writable } from 'node:stream';
import type { AudioDevice } from './backend.js';
import type { NaudiodonReport, NaudiodonRequest, StartRequest } from './naudiodon-messages.js';

// Declared here because the package is optional.
type Stream = Writable & { start(): void; quit(): Promise<void> };
interface Naudiodon {
  SampleFormatFloat32: number;
  AudioIO(options: { outOptions: Record<string, number | boolean> }): Stream;
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultOutput: number }[] };
  getDevices(): {
    id: number;
    name: string;
    hostAPIName: string;
    maxOutputChannels: number;
    defaultSampleRate: number;
  }[];
}

const QUIT_MILLISECONDS = 300;

let stream: Stream | undefined;

function report(message: NaudiodonReport): void {
  // With a callback, a closed channel is no error.
  process.send?.(message, undefined, {}, () => {});
}

function listDevices(naudiodon: Naudiodon): AudioDevice[] {
  const outputs = naudiodon.getDevices().filter((device) => device.maxOutputChannels > 0);
  if (outputs.length === 0) return [];
  const { defaultHostAPI, HostAPIs } = naudiodon.getHostAPIs();
  return outputs.map((device) => ({
    index: device.id,
    name: device.name,
    host: device.hostAPIName,
    channels: device.maxOutputChannels,
    sampleRateHertz: device.defaultSampleRate,
    latencySeconds: 0,
    isDefault: device.id === HostAPIs[defaultHostAPI]?.defaultOutput,
  }));
}

function start(naudiodon: Naudiodon, request: StartRequest): void {
  stream = naudiodon.AudioIO({
    outOptions: {
      deviceId: request.deviceIndex,
      channelCount: request.channels,
      sampleFormat: naudiodon.SampleFormatFloat32,
      sampleRate: request.sampleRateHertz,
      framesPerBuffer: request.blockFrames,
      maxQueue: request.queueBlocks,
      closeOnError: true,
    },
  });
  stream.start();
  report({ kind: 'started' });
  report({ kind: 'hungry' });
}

function write({ buffer, byteOffset, byteLength }: Float32Array): void {
  // `write` would destroy the stream at the first underflow, or with closeOnError off never tell of one.
  stream?._write(Buffer.from(buffer, byteOffset, byteLength), 'binary', (underflow) => {
    if (underflow) report({ kind: 'underflow' });
    report({ kind: 'hungry' });
  });
}

function attempt(action: () => void): void {
  try {
    action();
  } catch (error) {
    report({ kind: 'failed', reason: (error as Error).message.split('\n')[0] });
  }
}

process.on('disconnect', () => {
  const end = (): void => void process.kill(process.pid, 'SIGKILL');
  setTimeout(end, QUIT_MILLISECONDS);
  Promise.resolve(stream?.quit()).finally(end);
});

attempt(() => {
  const naudiodon: Naudiodon = createRequire(import.meta.url)('naudiodon');
  process.on('message', (request: NaudiodonRequest) => {
    if (request.kind === 'start') attempt(() => start(naudiodon, request));
    else if (request.kind === 'block') write(request.samples);
  });
  report({ kind: 'devices', devices: listDevices(naudiodon) });
});
