import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { Worker } from 'node:worker_threads';
import { describePreset } from '../../../engine/instrument/describe.js';
import { type JobNews, MAX_RECORDING_SECONDS, MAX_RECORDINGS, RATE_HERTZ } from '../../shared/protocol.js';
import { requirePreset } from '../draft.js';
import { effectSource } from '../effect-source.js';
import { parseJson, Refusal } from '../http.js';
import { jobSchema } from '../requests.js';
import type { LabOrder } from './lab-worker.js';

const MOST_JOBS = 6;
const SPARE_WORKERS = 2;
const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** Runs what takes too long for the main thread. A job ends when its page stops listening. */
export class Lab {
  private readonly spare: Worker[] = [];
  private readonly busy = new Set<Worker>();
  private readonly recordings = new Map<string, Float32Array>();

  /** Takes mono 32-bit samples, which the browser has decoded. They stay in memory, the latest only. */
  keepRecording(bytes: Buffer): { id: string } {
    const count = bytes.length / SAMPLE_BYTES;
    if (!Number.isInteger(count) || count < RATE_HERTZ / 10 || count > MAX_RECORDING_SECONDS * RATE_HERTZ) {
      throw new Refusal(400, `A recording must last from 0.1 to ${MAX_RECORDING_SECONDS} seconds.`);
    }
    const samples = new Float32Array(Uint8Array.from(bytes).buffer);
    if (!samples.every(Number.isFinite))
      throw new Refusal(400, 'The recording holds samples that are not numbers.');
    if (!samples.some((sample) => sample !== 0)) throw new Refusal(400, 'The recording is silent.');
    const id = randomUUID();
    this.recordings.set(id, samples);
    for (const old of [...this.recordings.keys()].slice(0, -2 * MAX_RECORDINGS)) this.recordings.delete(old);
    return { id };
  }

  run(body: string, response: ServerResponse): void {
    const order = this.orderFor(body);
    if (this.busy.size >= MOST_JOBS)
      throw new Refusal(429, 'Too much is being computed. Try again in a moment.');
    const worker = this.spare.pop() ?? new Worker(new URL('./lab-worker.js', import.meta.url));
    const end = (reusable: boolean): void => {
      if (!this.busy.delete(worker)) return;
      worker.off('message', pass).off('error', fail);
      response.off('close', cancel).end();
      if (reusable && this.spare.length < SPARE_WORKERS) this.spare.push(worker);
      else void worker.terminate();
    };
    const cancel = (): void => end(false);
    const pass = (news: JobNews): void => {
      response.write(`${JSON.stringify(news)}\n`);
      if ('result' in news || 'error' in news) end('result' in news);
    };
    const fail = ({ message }: Error): void => pass({ error: message });
    this.busy.add(worker);
    response.writeHead(200, { 'content-type': 'application/x-ndjson' }).on('close', cancel);
    worker.on('message', pass).on('error', fail).postMessage(order);
  }

  async close(): Promise<void> {
    await Promise.all([...this.spare, ...this.busy].map((worker) => worker.terminate()));
  }

  private orderFor(body: string): LabOrder {
    const request = parseJson(body, jobSchema);
    const preset = requirePreset(request);
    const source = describePreset(preset).kind === 'effect' ? effectSource() : undefined;
    const recordings = ('recordings' in request ? request.recordings : []).map(({ id, name }) => {
      const samples = this.recordings.get(id);
      if (!samples) throw new Refusal(404, 'A recording is no longer in memory. Remove it and add it again.');
      return { name, samples, sampleRateHertz: RATE_HERTZ };
    });
    return { request, programme: { preset, source, sampleRateHertz: RATE_HERTZ }, recordings };
  }
}
