import { expect, test } from 'vitest';
import { interleavedString, STEEL_STRING } from '../../analysis/reference/interleaved-string.js';
import { releasePart } from '../../analysis/reference/released-string.js';
import { relativeGap } from '../../analysis/reference/series-measures.js';
import { centrePluck } from '../../analysis/reference/taut-string.js';

test.each(['string', 'gridString'] as const)(
  'at 48 kHz a hard-plucked %s follows the interleaved scheme',
  (type) => {
    const release = {
      string: STEEL_STRING,
      amplitudes: centrePluck(0.02, 24),
      rateHertz: 48000,
      seconds: 0.01,
    };
    const reference = interleavedString({ ...release, rateHertz: 8 * 48000 }).middleMetres.filter(
      (_, frame) => frame % 8 === 0,
    );
    expect(relativeGap(releasePart(release, type, 0.2), reference)).toBeLessThan(0.02);
    const linear = { ...release, string: { ...STEEL_STRING, stretchNewtons: 0 } };
    expect(relativeGap(releasePart(linear, type, 0.2), reference)).toBeGreaterThan(0.3);
  },
);
