import { buildSync } from 'esbuild';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import manifest from '../package.json';
import type { FieldSet } from '../lib/base/fields';
import { withName } from '../nodes/shared/editor/name-field';
import { FormBuilder } from './build-form';
import { DIST, RESOURCES, ROOT } from './paths';

const SHARED = path.join(ROOT, 'nodes', 'shared');
const SCRIPT = 'editor.js';
/** The global that holds each node type's definition. */
const DEFINITIONS = 'glowlineNodes';

function buildForm(editor: string, isConfig: boolean): { rows: string; messages: object } {
  const { FIELDS } = createRequire(editor)(path.join(editor, 'fields.ts')) as { FIELDS: FieldSet };
  const idPrefix = isConfig ? 'node-config-input' : 'node-input';
  const builder = new FormBuilder(idPrefix, readIfThere(path.join(editor, 'slots.html')) ?? '');
  return { rows: builder.build(withName(FIELDS)), messages: builder.messages };
}

/**
 * All dialogs are one script, which the browser caches and Node-RED need not hold in memory. Each
 * node's page asks for it, since any node may be disabled, and it runs once. Gives its source files.
 */
export function buildEditorScript(types: readonly string[]): string[] {
  const entries = types.map((type, at) => `'${type}': node${at}`);
  const contents = [
    ...types.map((type, at) => `import node${at} from './nodes/${type}/editor';`),
    `window.${DEFINITIONS} = { ${entries.join(', ')} };`,
  ].join('\n');
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    outdir: RESOURCES,
    bundle: true,
    write: false,
    metafile: true,
    target: 'es2022',
    absWorkingDir: ROOT,
  });
  const bundled = (ending: string): string =>
    outputFiles.find((file) => file.path.endsWith(ending))?.text ?? '';
  const styles = `$('<style>').text(${JSON.stringify(bundled('.css'))}).appendTo('head');`;
  const script = `'use strict';\nif (!window.${DEFINITIONS}) {\n${styles}\n${bundled('.js')}}\n`;
  mkdirSync(RESOURCES);
  writeFileSync(path.join(RESOURCES, SCRIPT), script);
  return Object.keys(metafile.inputs);
}

function editorHtml(type: string, rows: string): string {
  // Node-RED's catalogue looks for this very call.
  const registration = `RED.nodes.registerType("${type}", ${DEFINITIONS}["${type}"]);`;
  const form = `<div class="glowline-form">\n${rows}</div>\n`;
  return [
    `<script src="resources/${manifest.name}/${SCRIPT}"></script>`,
    `<script type="text/javascript">${registration}</script>`,
    `<script type="text/html" data-template-name="${type}">\n${form}</script>\n`,
  ].join('\n');
}

/** Puts a node's dialog, help, strings and icon where Node-RED looks for them. */
export function buildEditor(type: string): void {
  const source = path.join(ROOT, 'nodes', type);
  const target = path.join(DIST, 'nodes', type);
  const locale = path.join(target, 'locales', 'en-US');
  mkdirSync(locale, { recursive: true });
  const editor = path.join(source, 'editor');
  const definition = readFileSync(path.join(editor, 'index.ts'), 'utf8');
  const form = buildForm(editor, definition.includes("category: 'config'"));
  writeFileSync(path.join(target, `${type}.html`), editorHtml(type, form.rows));

  const help = readFileSync(path.join(source, 'help.html'), 'utf8');
  const wrappedHelp = `<script type="text/html" data-help-name="${type}">\n${help}</script>\n`;
  writeFileSync(path.join(locale, `${type}.html`), wrappedHelp);

  const messages = { ...readMessages(SHARED), ...readMessages(source), field: form.messages };
  writeFileSync(path.join(locale, `${type}.json`), JSON.stringify(messages, null, 2));

  const icon = /\bicon: ['"](glowline-[\w-]+\.svg)['"]/.exec(definition)?.[1];
  if (icon) cpSync(path.join(ROOT, 'icons', icon), path.join(target, 'icons', icon));
}

function readMessages(folder: string): object {
  return JSON.parse(readIfThere(path.join(folder, 'messages.json')) ?? '{}') as object;
}

function readIfThere(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}
