import { join } from 'node:path';
import { expect, type TestContext, test, vi } from 'vitest';
import { ClapHost, type Instance, processStatus } from './clap-host.js';
import {
  expectSame,
  Id,
  type Message,
  PHRASE,
  peak,
  RATE_HERTZ,
  Studio,
  smallString,
  tones,
} from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

const PATIENCE = { timeout: 60_000, interval: 20 };
const SMALL = `set ${Id.preset} 64`;
const LIVE = { block: 480, paced: true };

async function startSmall(context: TestContext): Promise<[Studio, ClapHost]> {
  const studio = new Studio(context);
  studio.writeData('presets/small.json', smallString());
  return [studio, await ClapHost.start(studio.install())];
}

async function awaitSuccessor(host: ClapHost, plugin: Instance, engine: number): Promise<void> {
  await vi.waitFor(() => expect(host.engines()).not.toContain(engine), PATIENCE);
  await vi.waitFor(async () => expect(await plugin.ask('get', Id.status)).toBe('Ready'), PATIENCE);
  expect(host.engines()).toHaveLength(1);
}

test.for(['SIGKILL', 'SIGSTOP'])(
  'after %s to the engine there is silence, then the same sound',
  async (signal, context) => {
    const [studio, host] = await startSmall(context);
    const plugin = await host.open(SMALL, `set ${Id.decay} 0.3`, `activate ${RATE_HERTZ}`);
    const bend: Message = [0, 0xe0, 0, 100];
    expect(
      peak((await plugin.run(4800, { ...LIVE, midi: [bend, [0, 0x90, 50, 100]] })).left),
    ).toBeGreaterThan(0);

    const [engine] = host.engines();
    process.kill(engine, signal);
    await vi.waitFor(() => expect(processStatus(engine)?.state ?? 'Z').toMatch(/[TZ]/), PATIENCE);
    const volume: Message = [500, 0xb0, 7, 60];
    expect(peak((await plugin.run(1440, { ...LIVE, midi: [volume] })).left)).toBe(0);

    await awaitSuccessor(host, plugin, engine);
    await plugin.obey('offline 1');
    const later = PHRASE.map(([frame, ...bytes]): Message => [frame + 1000, ...bytes]);
    const expected = studio.render([bend, volume, ...later], '--preset', 'small', '--macro', 'decay=0.3');
    expectSame(await plugin.run(RATE_HERTZ, { midi: later }), expected);
  },
);

test('the effect passes its input on while its engine is stopped', async (context) => {
  const host = await ClapHost.start(new Studio(context).install(), 'TautlineFX');
  const effect = await host.open(`set ${Id.mix} 1`, `activate ${RATE_HERTZ}`);
  const input = tones(14400);
  expect((await effect.run(4800, { ...LIVE, input })).left).not.toEqual(input.left.subarray(0, 4800));
  const [engine] = host.engines();
  process.kill(engine, 'SIGSTOP');
  await vi.waitFor(() => expect(processStatus(engine)?.state).toBe('T'), PATIENCE);
  expect((await effect.run(4800, { block: 480, input })).left).toEqual(input.left.subarray(0, 4800));
  await awaitSuccessor(host, effect, engine);
});

test('eight instances play at once, and a killed host leaves none behind', async (context) => {
  const [studio, host] = await startSmall(context);
  const plugins = await Promise.all(Array.from({ length: 8 }, () => host.bounce(SMALL)));
  const expected = studio.render(PHRASE, '--preset', 'small');
  // Each plays the phrase at a time of its own, so that crossed wires would show.
  const heard = await Promise.all(
    plugins.map((plugin, index) =>
      plugin.run(RATE_HERTZ, { midi: PHRASE.map(([frame, ...bytes]) => [frame + 100 * index, ...bytes]) }),
    ),
  );
  for (const [index, { left, right }] of heard.entries()) {
    expectSame({ left: left.subarray(100 * index), right: right.subarray(100 * index) }, expected);
  }

  const engines = host.engines();
  expect(engines).toHaveLength(8);
  process.kill(engines[0], 'SIGSTOP');
  await host.kill();
  await vi.waitFor(() => {
    for (const engine of engines) expect(processStatus(engine)?.state ?? 'Z').toBe('Z');
  }, PATIENCE);
});

test('a scan starts no engine, and 100 instances come and go without a trace', async (context) => {
  const [studio, host] = await startSmall(context);
  const state = join(studio.home, 'state');
  const scanned = await host.open(SMALL, `save ${state}`, `load ${state}`);
  expect(await scanned.ask('list')).toMatch(/^0 preset/);
  const before = host.holdings();
  expect([host.engines(), before.sharedMappings]).toEqual([[], 0]);

  const comeAndGo = async (count: number) => {
    for (let round = 0; round < count; round++) {
      const plugin = await host.bounce(`load ${state}`);
      expect(peak((await plugin.run(2400, { midi: PHRASE })).left)).toBeGreaterThan(0);
      await plugin.obey('deactivate', 'close');
    }
  };
  await Promise.all([comeAndGo(50), comeAndGo(50)]);
  expect([host.engines(), host.holdings(), host.stderr]).toEqual([[], before, '']);
});
