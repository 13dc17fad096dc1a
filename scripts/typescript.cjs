// `node --require` this to run the project's TypeScript. Ready-made loaders also pass every library
// through their hooks, which makes each start of Node-RED in the tests a third slower.
const { createHash, randomUUID } = require('node:crypto');
const { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { devDependencies } = require('../package.json');

const CACHE = path.join(__dirname, '..', '.cache', 'typescript');
const OPTIONS = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20',
  banner: "'use strict';",
  supported: { 'dynamic-import': false },
  sourcemap: 'inline',
  sourcesContent: false,
};

/** A file as JavaScript, from the cache if it is unchanged. */
function compile(file) {
  const source = readFileSync(file, 'utf8');
  const key = JSON.stringify([devDependencies.esbuild, OPTIONS, file, source]);
  const cached = path.join(CACHE, createHash('sha1').update(key).digest('hex'));
  if (existsSync(cached)) return readFileSync(cached, 'utf8');
  const { code } = require('esbuild').transformSync(source, { ...OPTIONS, sourcefile: file });
  // Another process must never read half a file.
  const draft = path.join(CACHE, randomUUID());
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(draft, code);
  renameSync(draft, cached);
  return code;
}

process.setSourceMapsEnabled(true);
require.extensions['.ts'] = (module, file) => module._compile(compile(file), file);
module.exports = { compile };
