import { parameter, slotsOf } from '../../instrument/parameter-spec.js';
import { decayParameters } from '../loss.js';

export const MAX_STRINGS = 3;

export const UNISON_PARAMETERS = {
  strings: parameter(3, 1, MAX_STRINGS, '', 'How many strings a key has, to the nearest whole number.'),
  lengthMetres: parameter(0.66, 0.01, 10, 'm', 'The length that vibrates.'),
  tensionNewtons: parameter(740, 1, 10000, 'N', 'Of each string. Its mass follows from the pitch.'),
  inharmonicity: parameter(3e-4, 0, 0.2, '', 'B: stiffness puts partial n at n √(1 + B n²).'),
  octavePartial: parameter(
    0,
    0,
    4,
    '',
    'Stretches octaves until this partial of the upper note agrees with the lower note. 0 is no stretch.',
  ),
  unisonCents: parameter(
    1,
    0,
    100,
    'cents',
    'From the flattest string of a key to the sharpest, on average.',
  ),
  lastStringShare: parameter(1, 0, 1, '', 'How firmly the last string is touched. Low values are una corda.'),
  ...decayParameters(20, 4),
  lossExponent: parameter(2, 0.5, 3, '', 'The power of frequency by which that loss grows.'),
  bridgeMobility: parameter(
    0.001,
    0,
    0.1,
    'm/s/N',
    'The part of the bridge’s yield that is alike at all frequencies.',
  ),
  bridgeCoupling: parameter(1, 0, 4, '', 'Scales the admittance of `bridge`, which is added to that.'),
  polarisationCents: parameter(0.3, 0, 100, 'cents', 'How much sharper the plane along the board is.'),
  sidewaysCoupling: parameter(0.3, 0, 1, '', 'How well motion along the board reaches the bridge.'),
  stretchNewtons: parameter(1.6e5, 1000, 1e6, 'N', 'EA of each string, which sets its longitudinal modes.'),
  longitudinalCoupling: parameter(0.1, 0, 1, '', 'How well a pull along the string reaches the bridge.'),
  longitudinalDampingRatio: parameter(0.01, 0.0005, 0.5, '', 'The loss of each longitudinal mode: 1 / 2Q.'),
  damperShare: parameter(1, 0, 1, '', 'How much of a damper’s weight the key feels. 0 is a key with none.'),
};
export const Slot = slotsOf(UNISON_PARAMETERS);
