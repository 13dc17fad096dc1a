// `npm run build`: writes dist/ afresh.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { buildEditor } from './build-editor';
import { buildRuntime } from './build-runtime';
import { DIST, filesUnder } from './paths';

const types = filesUnder('nodes', 'help.html').map((help) => path.basename(path.dirname(help)));

rmSync(DIST, { recursive: true, force: true });
buildRuntime(types);
for (const type of types) buildEditor(type);
