import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each folder of lib/ may import. Imports point one way, down this table. */
const FOUNDATION = ['frame', 'color', 'base'];
const MAY_IMPORT = {
  idle: ['effects', 'source', 'music', 'layout', ...FOUNDATION],
  effects: ['music', 'layout', ...FOUNDATION],
  preview: ['output', 'source', 'layout', ...FOUNDATION],
  adalight: ['output', ...FOUNDATION],
  wled: ['output', ...FOUNDATION],
  music: ['base'],
  gamma: FOUNDATION,
  output: ['source', 'layout', ...FOUNDATION],
  source: ['layout', ...FOUNDATION],
  layout: FOUNDATION,
  frame: ['color', 'base'],
  color: ['base'],
  base: [],
};

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const outsideLib = 'node-red|/(nodes|sim|demo|bench|test)/';
const layering = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
  return forbid(
    [`lib/${folder}/**`],
    `${outsideLib}|^(\\.\\./)+(${others.join('|')})/`,
    `lib/${folder} may import only from: ${[folder, ...allowed].join(', ')}.`,
  );
});

export default defineConfig(
  { ignores: ['dist', 'resources', '.cache', '**/node_modules', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{lib,nodes,sim,demo,bench,scripts}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'tsconfig.editor.json'] } },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', { max: 300, skipBlankLines: true, skipComments: true }],
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: { console: false, process: false } } },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: false, process: false } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  forbid(['lib/*.ts'], outsideLib, 'lib/ knows nothing of Node-RED.'),
  layering,
  forbid(['nodes/**'], '/(sim|demo|bench|test)/', 'That folder is not published.'),
  forbid(['sim/**'], '/(lib|nodes)/', 'A mistake shared with the product would pass every test.'),
);
