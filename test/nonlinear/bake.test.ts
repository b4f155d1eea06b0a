import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bakePreset } from '../../analysis/bake/bake-preset.js';
import { bakeStructure } from '../../analysis/bake/bake-structure.js';
import { loadPreset } from '../../host-bridge/presets/load.js';
import { PresetSource } from '../../host-bridge/presets/source.js';
import { partialNear, peakOf, spectrumOf, toDecibels } from '../support/analysis.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { factoryPreset, note, play } from '../support/playing.js';
import { bakedPartOf } from './rig.js';

const BEAM = {
  type: 'beam',
  lengthMetres: 0.2,
  widthMetres: 0.01,
  thicknessMetres: 0.001,
  material: 'steel',
};
const fileOf = (structure: object) => JSON.stringify({ formatVersion: 1, structure });
const bake = (path: string) => bakePreset(path, () => {});

function bakedCopy(structure: object) {
  const path = join(scratchFolder(), 'new.json');
  writeFileSync(
    path,
    bakeStructure(new PresetSource('mine.json', fileOf(structure)), 'mine.json', () => {}).text,
  );
  return path;
}

test('the command makes a preset from a structure file, and never replaces a file', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'beam.json'), fileOf(BEAM));
  const run = (...flags: string[]) => runCli(['bake', ...flags], { cwd });
  expect(run('beam.json')).toMatchObject({ status: 2, stderr: expect.stringMatching(/--name or --out/) });
  // 22.37 / 2π L² × h √(E / 12ρ)
  expect(run('beam.json', '--out', 'bar.json')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^12 modes: 133, /),
  });
  expect(run('beam.json', '--out', 'beam.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/already exists/),
  });
  expect(run('bar.json', '--out', 'other.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in place/),
  });
  expect(readFileSync(join(cwd, 'beam.json'), 'utf8')).toBe(fileOf(BEAM));
  expect(existsSync(join(cwd, 'other.json'))).toBe(false);
  const soft = play(loadPreset(join(cwd, 'bar.json')).preset, [note(0, 0.1, 57, 1)], 0.5);
  expect(partialNear(spectrumOf(soft), 220).hertz).toBeCloseTo(220, 0);
});

test.each([
  BEAM,
  { type: 'membrane', outline: { shape: 'ellipse', lengthMetres: 0.4, widthMetres: 0.3 }, modeCount: 8 },
])('a new $type peaks near -12 dBFS when struck hardest', (structure) => {
  const { preset } = loadPreset(bakedCopy(structure));
  const sound = play(preset, [note(0, 0.1, (preset.range[0] + preset.range[1]) / 2, 127)], 0.5);
  expect(Math.abs(toDecibels(peakOf(sound)) + 12)).toBeLessThan(1);
});

test.each([
  [
    'a changed structure',
    /"thicknessMetres": 0.001,/,
    '"thicknessMetres": 0.002,',
    /has changed .*\(thicknessMetres\)/,
  ],
  [
    'a changed reduction',
    /"decaySeconds": 12/,
    '"reduction": { "modeCount": 3 }',
    /has changed .*\(reduction\)/,
  ],
  ['cut squares', /("squares": \{[^}]*"values": ")../, '$1', /damaged/],
  ['a foreign letter', /("shapes": \{[^}]*"values": ")./, '$1*', /damaged/],
])('%s is refused until it is baked again', (_, pattern, replacement, reason) => {
  const path = bakedCopy(BEAM);
  writeFileSync(path, readFileSync(path, 'utf8').replace(pattern, replacement));
  expect(() => loadPreset(path)).toThrow(reason);
  bake(path);
  expect(bakedPartOf(loadPreset(path).preset).modes?.hertz[0]).toBeGreaterThan(133);
});

test('a structure that cannot be baked is refused with the reason', () => {
  const loose = {
    type: 'frame',
    jointsMetres: [
      [0, 0],
      [0.1, 0],
    ],
    section: { diameterMetres: 0.002 },
    material: 'steel',
    supports: [],
  };
  expect(() => bakedCopy(loose)).toThrow(/^cannot bake mine.json: .*(hold|held|loose|support)/);
  expect(() => bakedCopy({ ...BEAM, thicknessMetres: 9 })).toThrow(/thicknessMetres/);
});

test('the kalimba is what its structure bakes to', () => {
  const path = join(scratchFolder(), 'copy.json');
  copyFileSync('presets/kalimba.json', path);
  bake(path);
  const [shipped, fresh] = [factoryPreset('kalimba'), loadPreset(path).preset].map(
    (preset) => bakedPartOf(preset).modes,
  );
  for (const [mode, hertz] of shipped?.hertz.entries() ?? [])
    expect((fresh?.hertz[mode] ?? 0) / hertz).toBeCloseTo(1, 5);
  expect((fresh?.squares.peaks[0] ?? 0) / (shipped?.squares.peaks[0] ?? 0)).toBeCloseTo(1, 2);
});
