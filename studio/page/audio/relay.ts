// A worker holds the socket, so that sound reaches the speaker however busy the page is with drawing.
import { REPLACED_CODE } from '../../shared/protocol.js';

const RETRY_MILLISECONDS = 1000;

let socket: WebSocket;
let speaker: MessagePort | undefined;

function send(message: unknown): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function open(): void {
  socket = new WebSocket(`ws://${location.host}/live`);
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }) => {
    if (typeof data === 'string') postMessage(JSON.parse(data));
    else speaker?.postMessage(data, [data]);
  };
  socket.onclose = ({ code }) => {
    postMessage({ type: code === REPLACED_CODE ? 'replaced' : 'lost' });
    if (code !== REPLACED_CODE) setTimeout(open, RETRY_MILLISECONDS);
  };
}

addEventListener('message', ({ data, ports: [port] }) => {
  if (!port) return send(data);
  speaker = port;
  port.onmessage = (event) => send(event.data);
});
open();
