import type { IncomingMessage, ServerResponse } from 'node:http';
import type { z } from 'zod';
import { InputError } from '../../engine/input-error.js';

/** Room for the longest recording, and for the largest preset in JSON's escapes. */
const BODY_LIMIT_BYTES = 4 * 2 ** 20;
const LOOPBACK_NAMES = ['127.0.0.1', 'localhost'];

export class Refusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/**
 * A foreign Host is another site's name pointed at this machine, and a foreign Origin another site's page.
 * Browsers give the Origin of everything that `changes` something, so there it is required.
 */
export function isOwn({ headers, socket }: IncomingMessage, changes: boolean): boolean {
  const { host, origin } = headers;
  if (!LOOPBACK_NAMES.some((name) => host === new URL(`http://${name}:${socket.localPort}`).host))
    return false;
  return origin === undefined ? !changes : origin === `http://${host}`;
}

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  // What is too much is read and dropped, because a sender that is cut off never sees the reason.
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= BODY_LIMIT_BYTES) chunks.push(chunk);
  }
  if (length > BODY_LIMIT_BYTES)
    throw new Refusal(413, `That is more than ${BODY_LIMIT_BYTES / 2 ** 20} MB.`);
  return Buffer.concat(chunks);
}

export function parseJson<Value>(text: string, schema: z.ZodType<Value>): Value {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new Refusal(400, `The request is malformed at "${path.join('.')}": ${message}`);
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value ?? {}));
}
