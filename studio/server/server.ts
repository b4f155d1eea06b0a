import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { InputError } from '../../engine/input-error.js';
import { strictJsonSchema } from '../../tools/json-schema.js';
import { checkDraft } from './draft.js';
import { isOwn, parseJson, Refusal, readBody, sendJson } from './http.js';
import { Lab } from './lab/lab.js';
import { listLibrary, openPreset, renamePreset, revisionOnDisk, savePreset } from './library.js';
import { readPageFiles } from './page-files.js';
import { draftSchema, macrosSchema, nameSchema } from './requests.js';
import { Sound, type SoundRequest } from './sound/sound.js';

/** Unsaved work is kept by the browser for each address, so the port should be the same every time. */
const USUAL_PORT = 7440;
const SOCKET_LIMIT_BYTES = 8192;
const HEADERS = {
  // The text editor writes its own style sheet, with its marks as pictures inside it.
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

interface Studio {
  url: string;
  close(): Promise<void>;
}

type Action = (body: string) => unknown;

function actions(sound: Sound): Map<string, Action> {
  const taking =
    <Value>(schema: z.ZodType<Value>, act: (value: Value) => unknown): Action =>
    (body) =>
      act(parseJson(body, schema));
  const named = z.object({ name: nameSchema });
  return new Map(
    Object.entries({
      schema: strictJsonSchema,
      list: listLibrary,
      studies: async () => (await import('./lab/study.js')).outlineStudies(),
      open: taking(named, ({ name }) => openPreset(name)),
      revision: taking(named, ({ name }) => revisionOnDisk(name)),
      rename: taking(named.extend({ to: nameSchema }), ({ name, to }) => renamePreset(name, to)),
      save: taking(draftSchema.extend({ revision: z.string().optional() }), (draft) =>
        savePreset(draft, draft.revision),
      ),
      hear: taking(draftSchema.extend({ macros: macrosSchema.optional() }), (draft) => {
        const { preset, ...checked } = checkDraft(draft);
        if (preset) sound.play(preset);
        if (draft.macros) sound.setMacros(draft.macros);
        return checked;
      }),
    }),
  );
}

/** With no `port` it takes the usual one, or any that is free. */
export async function startStudio(port: number | undefined, request: SoundRequest): Promise<Studio> {
  const files = readPageFiles();
  const server = createServer();
  const listen = (at: number): Promise<unknown> => once(server.listen(at, '127.0.0.1'), 'listening');
  await listen(port ?? USUAL_PORT).catch(({ code }: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0);
    throw new InputError(`cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}`);
  });
  const sound = await Sound.start(request).catch((error) => {
    server.close();
    throw error;
  });
  const lab = new Lab();
  const known = actions(sound);

  async function answer(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const reads = incoming.method === 'GET';
    if (!isOwn(incoming, !reads)) throw new Refusal(403, 'The studio answers only its own page.');
    const [path] = (incoming.url ?? '').split('?');
    const file = reads && files.get(path);
    if (file) return void response.writeHead(200, { 'content-type': file.type }).end(file.bytes);
    const name = incoming.method === 'POST' && path.startsWith('/api/') ? path.slice('/api/'.length) : '';
    if (name === 'recording') return sendJson(response, 200, lab.keepRecording(await readBody(incoming)));
    if (name === 'job') return lab.run(String(await readBody(incoming)), response);
    const action = known.get(name);
    if (!action) throw new Refusal(404, 'There is nothing at this address.');
    sendJson(response, 200, await action(String(await readBody(incoming))));
  }

  server.on('request', (incoming, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    answer(incoming, response).catch((error: Error) => {
      const status = error instanceof Refusal ? error.status : error instanceof InputError ? 400 : 500;
      if (response.headersSent) response.end();
      else sendJson(response, status, { error: error.message });
    });
  });
  const sockets = new WebSocketServer({
    server,
    path: '/live',
    maxPayload: SOCKET_LIMIT_BYTES,
    verifyClient: ({ req }, accept) => accept(isOwn(req, true), 403),
  });
  sockets.on('connection', (socket) => sound.attach(socket));

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
      await Promise.all([sound.close(), lab.close()]);
    },
  };
}
