// npm run generate: rewrites the files that follow from the preset schema.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../host-bridge/package-root.js';
import { editorSchemaText } from './json-schema.js';
import { presetReferenceText } from './preset-reference.js';

writeFileSync(join(packageRoot, 'presets/preset.schema.json'), editorSchemaText());
writeFileSync(join(packageRoot, 'docs/preset-reference.md'), presetReferenceText());
