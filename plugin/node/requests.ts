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
  let fields: string[] = [];
  let pending = '';
  for await (const text of stream.setEncoding('utf8')) {
    // Only the new text is searched, since a sound of many megabytes comes in many pieces.
    const pieces = text.split('\0');
    pieces[0] = pending + pieces[0];
    pending = pieces.pop();
    for (const piece of pieces) {
      if (piece !== '') {
        fields.push(piece);
        continue;
      }
      yield Object.fromEntries(fields.map((field) => field.split(/=(.*)/s, 2)));
      fields = [];
    }
  }
}
