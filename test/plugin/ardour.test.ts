import { existsSync, rmSync } from 'node:fs';
import { describe, type TestContext, test, vi } from 'vitest';
import { FACTORY_EFFECTS } from '../../host-bridge/presets/programs.js';
import { need, needPrograms } from '../support/programs.js';
import { Session, VST3_SCANNER } from './ardour.js';
import { expectSame, PHRASE, RATE_HERTZ, type Stereo, Studio, tones } from './studio.js';

vi.setConfig({ testTimeout: 400_000 });

function openStudio(context: TestContext): Studio {
  needPrograms(context, 'ardour7-lua', 'ardour7-export');
  need(context, existsSync(VST3_SCANNER), 'Ardour’s VST3 scanner');
  return new Studio(context);
}

/** About one export in ten corrupts Ardour 7.3's own memory, even in a session with no plugin. */
async function expectBounce(session: Session, expected: Stereo, triesLeft = 4): Promise<void> {
  try {
    expectSame(await session.bounce(), expected);
  } catch (error) {
    if (triesLeft === 1) throw error;
    console.warn(`Bouncing again after: ${error}`);
    await expectBounce(session, expected, triesLeft - 1);
  }
}

describe.for(['LV2', 'VST3'] as const)('a reopened Ardour session with the %s', (format) => {
  test('instrument bounces as `tautline render` does, though its preset has been deleted', async (context) => {
    const studio = openStudio(context);
    const preset = studio.writeData('presets/mine.json', '{ "formatVersion": 1, "extends": "cello" }');
    const expected = studio.render(PHRASE, '--preset', 'mine', '--macro', 'hardness=0.8');
    const session = new Session(studio.install(), format);
    await session.create(PHRASE, { Preset: 64, Hardness: 0.8 });
    rmSync(preset);
    await expectBounce(session, expected);
  });

  test('effect bounces as `tautline process` does', async (context) => {
    const studio = openStudio(context);
    const input = tones(RATE_HERTZ);
    const expected = studio.process(input, '--preset', 'plate-reverb', '--macro', 'decay=0.3', '--mix', 0.75);
    const session = new Session(studio.install(), format);
    await session.create(input, {
      Preset: FACTORY_EFFECTS.indexOf('plate-reverb'),
      Decay: 0.3,
      'Dry/wet': 0.75,
    });
    await expectBounce(session, expected);
  });
});
