import type { Readable } from 'node:stream';

/** What plugin/shell/supervisor.cc sends when it needs an engine. A choice is present only if it is new. */
export interface Request {
  lane: string;
  generation: string;
  sampleRateMillihertz: string;
  /** The last sound, as `encodeSound` wrote it; empty in a new instance. */
  sound: string;
  /** Present during a bounce, which has no deadlines to warm an engine up for. */
  offline?: string;
  presetSlot?: string;
  tuningSlot?: string;
  presetFile?: string;
  scaleFile?: string;
  keymapFile?: string;
}

/** A request is `key=value` fields, each ended by a zero byte, and then one more. */
export async function* readRequests(stream: Readable): AsyncGenerator<Request> {
  let pending = '';
  for await (const text of stream.setEncoding('utf8')) {
    const requests = (pending + text).split('\0\0');
    pending = requests.pop() ?? '';
    for (const request of requests) {
      yield Object.fromEntries(request.split('\0').map((field) => field.split(/=(.*)/s, 2)));
    }
  }
}
