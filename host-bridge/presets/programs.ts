/** The preset of each MIDI program number. Songs store these numbers, so only ever append. */
export const FACTORY_PROGRAMS: readonly string[] = [
  'nylon-guitar',
  'steel-guitar',
  'cello',
  'violin',
  'dulcimer',
  'tanpura',
  'sitar',
  'slap-bass',
  'tromba-marina',
  'snare-drum',
  'timpani',
  'marimba',
  'bowed-plate',
  'morphing-string',
  'slide-guitar',
  'grand-piano',
  'upright-piano',
  'felt-piano',
  'prepared-piano',
  'gong',
  'opera-gong',
  'thunder-sheet',
  'kalimba',
  'musical-saw',
  'frame-drum',
];

/** The effect plugin's presets, by number. Projects store these numbers, so only ever append. */
export const FACTORY_EFFECTS: readonly string[] = ['sympathetic-strings', 'plate-reverb', 'guitar-body'];
