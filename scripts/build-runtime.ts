import { type BuildOptions, buildSync } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import manifest from '../package.json';
import { DIST, ROOT } from './paths';

const NODES = 'nodes.js';
const CHILD_PROGRAMS = ['supervisor', 'javascript-worker', 'python-worker'];

export const FOR_NODE = {
  absWorkingDir: ROOT,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  // Writes constants into the pixel loops that use them.
  minifySyntax: true,
  // Makes `import()` a late `require`, which does not start Node's loader for ES modules.
  supported: { 'dynamic-import': false },
  // These find the programs of a script's process, which are bundles of their own.
  logOverride: { 'require-resolve-not-external': 'silent' },
} satisfies BuildOptions;

/** Small libraries are bundled; what users install is not. */
const PUBLISHED = {
  ...FOR_NODE,
  packages: 'bundle',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  // The UMD builds of some libraries hide their imports from a bundler.
  mainFields: ['module', 'main'],
  banner: { js: "'use strict';" },
  metafile: true,
} satisfies BuildOptions;

/** All nodes are one file, which loads far sooner than hundreds. Gives the files that went in. */
export function buildRuntime(types: readonly string[]): string[] {
  const contents = types
    .map((type) => `export { default as '${type}' } from './nodes/${type}/${type}';`)
    .join('\n');
  const nodes = buildSync({
    ...PUBLISHED,
    stdin: { contents, resolveDir: ROOT },
    outfile: path.join(DIST, NODES),
    // Parsing is most of the time to load. Methods keep their names, and the map has the rest.
    minify: true,
    lineLimit: 200,
    sourcemap: true,
    sourcesContent: false,
  });
  for (const type of types) {
    const folder = path.join(DIST, 'nodes', type);
    mkdirSync(folder, { recursive: true });
    const entry = `module.exports = require('../../${NODES}')['${type}'];\n`;
    writeFileSync(path.join(folder, `${type}.js`), entry);
  }

  const children = CHILD_PROGRAMS.map((name) => ({
    in: `lib/effects/scripts/child/${name}.ts`,
    out: `child/${name}`,
  }));
  const entryPoints = [{ in: 'lib/index.ts', out: 'lib/index' }, ...children];
  const others = buildSync({ ...PUBLISHED, entryPoints, outdir: DIST });
  return Object.keys({ ...nodes.metafile.inputs, ...others.metafile.inputs });
}
