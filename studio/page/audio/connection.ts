import { type PageMessage, RATE_HERTZ, type ServerMessage } from '../../shared/protocol.js';
import { recall } from '../state/storage.js';
import { getState, notify, report, setState } from '../state/store.js';
import { takeMidi } from './incoming.js';
import speakerUrl from './speaker.ts?worker&url';

const relay = new Worker(new URL('./relay.ts', import.meta.url), { type: 'module' });
let context: AudioContext | undefined;
let speakerStarted = false;

export function send(message: PageMessage): void {
  relay.postMessage(message);
}

export function audioContext(): AudioContext {
  context ??= new AudioContext({ sampleRate: RATE_HERTZ, latencyHint: 'interactive' });
  return context;
}

async function startSpeaker(): Promise<void> {
  if (speakerStarted) return;
  speakerStarted = true;
  const audio = audioContext();
  await audio.audioWorklet.addModule(speakerUrl);
  const node = new AudioWorkletNode(audio, 'speaker', { numberOfInputs: 0, outputChannelCount: [2] });
  const { port1, port2 } = new MessageChannel();
  node.port.postMessage(null, [port1]);
  relay.postMessage(null, [port2]);
  node.connect(audio.destination);
}

function take(message: ServerMessage | { type: 'lost' | 'replaced' }): void {
  if (message.type === 'output') {
    setState({ link: 'open', device: message.device });
    send({ type: 'assign', macros: getState().assignments });
    if (message.device === undefined) startSpeaker().catch(report);
  } else if (message.type === 'meters') {
    const { voices, peak } = getState().meters;
    if (voices + peak + message.meters.peak > 0) setState({ meters: message.meters });
  } else if (message.type === 'midi') takeMidi(message.bytes, message.controller);
  else if (message.type === 'notice') notify(message.text);
  else setState({ link: message.type });
}

export function connect(): void {
  setState({ assignments: recall('assignments') ?? {} });
  relay.onmessage = ({ data }) => take(data);
  // A browser lets a page sound only once it has been touched.
  for (const name of ['pointerdown', 'keydown']) addEventListener(name, () => context?.resume(), true);
}
