// `npm run build`: writes dist/ and resources/ afresh.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildEditor, buildEditorScript } from './build-editor';
import { buildRuntime } from './build-runtime';
import { licenceNotices } from './licence-notices';
import { DIST, filesUnder, RESOURCES } from './paths';

const types = filesUnder('nodes', 'help.html').map((help) => path.basename(path.dirname(help)));

for (const folder of [DIST, RESOURCES]) rmSync(folder, { recursive: true, force: true });
const bundled = [...buildRuntime(types), ...buildEditorScript(types)];
for (const type of types) buildEditor(type);
writeFileSync(path.join(DIST, 'THIRD-PARTY-NOTICES.txt'), licenceNotices(bundled));
