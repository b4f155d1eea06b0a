import { availableParallelism, devNull } from 'node:os';
import { loadNativeKernels } from '../host-bridge/native-kernels.js';
import { loadCast } from '../host-bridge/offline/cast.js';
import { renderToWav } from '../host-bridge/render-file.js';
import { densePlaying } from './dense-playing.js';
import { RATE_HERTZ } from './load.js';
import type { Row } from './row.js';

const SECONDS = 20;
const BAND = ['grand-piano', 'violin', 'cello', 'steel-guitar'];

export async function benchParallel(): Promise<Row[]> {
  const { preset, channels } = loadCast(BAND[0], [], new Map(BAND.map((name, index) => [index + 1, name])));
  const messages = [...channels]
    .flatMap(([channel, { range }]) =>
      densePlaying(range, SECONDS).map(({ seconds, bytes }) => ({
        seconds,
        bytes: bytes.with(0, bytes[0] + channel - 1),
      })),
    )
    .sort((a, b) => a.seconds - b.seconds);
  const options = { sampleRateHertz: RATE_HERTZ, kernels: loadNativeKernels(), channels, tailSeconds: 0 };
  const wallSeconds = async (threads: number | undefined): Promise<number> => {
    const began = performance.now();
    await renderToWav({ messages, endSeconds: SECONDS }, preset, devNull, { ...options, threads });
    return (performance.now() - began) / 1000;
  };
  const [alone, together] = [await wallSeconds(1), await wallSeconds(undefined)];
  const method = `${SECONDS} s of dense playing on each of ${BAND.join(', ')}; time on the clock, building included`;
  return [
    { name: 'Four instruments, one thread', value: alone, unit: 's', method },
    { name: `Four instruments, ${availableParallelism()} cores`, value: together, unit: 's', method },
    {
      name: 'Gain from the workers',
      value: alone / together,
      unit: 'times',
      target: { atLeast: 1.5 },
      method,
    },
  ];
}
