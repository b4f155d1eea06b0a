import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { parseZone } from '../../cli/play-options.js';
import { ControllerMap } from '../../host-bridge/midi/controller-map.js';
import { midiGraph, type Routing } from '../../host-bridge/midi/graph.js';
import { SystemPorts } from '../../host-bridge/midi/system-ports.js';
import type { RoutedEvent } from '../../host-bridge/midi/zones.js';
import { FakeMidiSystem } from './fake-midi.mjs';

interface Setup extends Partial<Routing> {
  filters?: string[];
  controllers?: ControllerMap;
}

function desk(
  names: string[],
  { filters = [], controllers = new ControllerMap(new Map(), []), ...routing }: Setup = {},
) {
  const system = new FakeMidiSystem();
  const ports = new SystemPorts(() => new system.Input());
  const clock = { frame: 0, frameNow: () => clock.frame, sampleRateHertz: () => 48000 };
  const events: RoutedEvent[] = [];
  const notices: string[] = [];
  const stop = new Subject<void>();
  const fullRouting = { transposeSemitones: 0, zones: [], ...routing };
  midiGraph(ports.ports, fullRouting, controllers, clock.frameNow, stop).routed.subscribe((event) =>
    events.push(event),
  );
  const plug = (present: string[]) => {
    system.names = present;
    ports.scan(filters, clock, (text) => notices.push(text));
  };
  plug(names);
  /** What has come out since the last call, each as its part and then its bytes. */
  const take = () => events.splice(0).map(({ part, bytes }) => [part, ...bytes]);
  const play = (name: string, ...messages: number[][]) => {
    for (const bytes of messages) system.send(name, bytes);
    return take();
  };
  return { system, clock, events, notices, stop, plug, take, play };
}

test('uses every input but the loop-back port, and offers one of its own', () => {
  const { play } = desk(['Midi Through Port-0', 'Keys', 'Pads']);
  for (const name of ['Keys', 'Pads', 'tautline'])
    expect(play(name, [0x90, 60, 1])).toEqual([[0, 0x90, 60, 1]]);
  expect(play('Midi Through Port-0', [0x90, 60, 1])).toEqual([]);
});

test('takes only the named inputs, even the loop-back port', () => {
  const { play } = desk(['Midi Through Port-0', 'Keys'], { filters: ['THROUGH'] });
  expect(play('Keys', [0x90, 60, 1])).toEqual([]);
  expect(play('Midi Through Port-0', [0x90, 60, 1])).toHaveLength(1);
});

test('picks up a keyboard later, and releases only what it held when it goes', () => {
  const { play, plug, take, system } = desk(['Pads']);
  plug(['Keys', 'Pads']);
  play('Pads', [0x90, 36, 90]);
  play('Keys', [0x91, 60, 90], [0x91, 62, 90], [0x91, 62, 0], [0x91, 64, 90], [0x81, 64, 30]);
  play('Keys', [0xb1, 64, 127], [0xb1, 7, 80], [0xe1, 0, 100]);
  plug(['Pads']);
  expect(take()).toEqual([
    [0, 0x81, 60, 64],
    [0, 0xb1, 64, 0],
    [0, 0xe1, 0, 64],
  ]);
  expect([...system.inputs].map(({ name }) => name)).toEqual(['tautline', 'Pads']);
  plug(['Pads', 'Keys']);
  expect(play('Keys', [0x90, 60, 1])).toHaveLength(1);
});

test('opens two keyboards of one name, and tells once of one that is busy', () => {
  const { notices, plug } = desk(['Keys', 'Keys', 'busy']);
  plug(['Keys', 'Keys', 'busy']);
  expect(notices).toEqual([
    'MIDI input: Keys',
    'MIDI input: Keys #2',
    'Cannot open MIDI input busy: the port is in use',
  ]);
});

test('releases everything when it stops', () => {
  const { play, stop, take } = desk(['Keys'], { transposeSemitones: 2 });
  play('Keys', [0x90, 60, 90]);
  stop.next();
  expect(take()).toEqual([[0, 0x80, 62, 64]]);
  expect(play('Keys', [0x90, 60, 90])).toEqual([]);
});

test('keeps the spacing that the driver measured when messages arrive in a bunch', () => {
  const { system, clock, events } = desk(['Keys']);
  system.send('Keys', [0x90, 60, 90]);
  clock.frame = 300;
  system.send('Keys', [0x90, 64, 90], 100 / 48000);
  system.send('Keys', [0x90, 67, 90], 100 / 48000);
  for (const [index, { frame }] of events.entries()) expect(Math.abs(frame - 100 * index)).toBeLessThan(20);
});

test('drops other channels, clock and broken messages, and passes tuning', () => {
  const { play } = desk(['Keys'], { channels: [2] });
  expect(play('Keys', [0x90, 60, 90], [0xf8], [0x91, 60], [0x91, 200, 1], [60, 90], [0xf0, 1], [])).toEqual(
    [],
  );
  expect(play('Keys', [0x91, 60, 90], [0xf0, 0x7e, 0xf7])).toEqual([
    [0, 0x91, 60, 90],
    [0, 0xf0, 0x7e, 0xf7],
  ]);
});

test('transposes keys and their pressure, and drops what leaves the range', () => {
  const { play } = desk(['Keys'], { transposeSemitones: 12 });
  expect(play('Keys', [0xa0, 60, 5], [0xb0, 60, 5], [0x90, 120, 5])).toEqual([
    [0, 0xa0, 72, 5],
    [0, 0xb0, 60, 5],
  ]);
});

test('a split takes its keys, a layer shares them, and pedals reach all', () => {
  const zones = [parseZone('split', 'cello,high=B2'), parseZone('layer', 'dulcimer,low=72,transpose=12')];
  const { play } = desk(['Keys'], { zones, transposeSemitones: 1 });
  expect(play('Keys', [0x90, 47, 9])).toEqual([[1, 0x90, 48, 9]]);
  expect(play('Keys', [0x90, 48, 9])).toEqual([[0, 0x90, 49, 9]]);
  expect(play('Keys', [0x90, 72, 9])).toEqual([
    [0, 0x90, 73, 9],
    [2, 0x90, 85, 9],
  ]);
  expect(play('Keys', [0xb0, 64, 127]).map(([part]) => part)).toEqual([0, 1, 2]);
  expect(play('Keys', [0xc0, 3])).toEqual([[0, 0xc0, 3]]);
});

test('a split of a whole channel takes its controllers and programs too', () => {
  const { play } = desk(['Keys'], { zones: [parseZone('split', 'cello,channel=2')] });
  const parts = (...messages: number[][]) => play('Keys', ...messages).map(([part]) => part);
  expect(parts([0x91, 60, 9], [0xb1, 102, 0], [0xc1, 3])).toEqual([1, 1, 1]);
  expect(parts([0x90, 60, 9], [0xb0, 102, 0], [0xc0, 3])).toEqual([0, 0, 0]);
});

test('learns one control for each target, and releases a learnt pedal', () => {
  const controllers = new ControllerMap(new Map([[30, 'decay']]), ['decay', 'sustain']);
  const { play, plug, take } = desk(['Keys'], { controllers });
  const numbers = (...sent: number[]) =>
    play('Keys', ...sent.map((controller) => [0xb0, controller, 99])).map(([, , controller]) => controller);
  expect(numbers(0, 101, 6, 123), 'housekeeping').toEqual([0, 101, 6, 123]);
  expect(numbers(21, 53, 21), 'a knob with a fine part').toEqual([103, 53, 103]);
  expect(numbers(80, 22, 30)).toEqual([64, 22, 30]);
  plug([]);
  expect(take()).toEqual([[0, 0xb0, 64, 0]]);
});
