import { buildSync } from 'esbuild';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { FieldSet } from '../lib/base/fields';
import { withName } from '../nodes/shared/editor/name-field';
import { FormBuilder } from './build-form';
import { DIST, ROOT } from './paths';

const SHARED = path.join(ROOT, 'nodes', 'shared');

function buildForm(editor: string, isConfig: boolean): { rows: string; messages: object } {
  const { FIELDS } = createRequire(editor)(path.join(editor, 'fields.ts')) as { FIELDS: FieldSet };
  const idPrefix = isConfig ? 'node-config-input' : 'node-input';
  const builder = new FormBuilder(idPrefix, readIfThere(path.join(editor, 'slots.html')) ?? '');
  return { rows: builder.build(withName(FIELDS)), messages: builder.messages };
}

function editorHtml(type: string, editor: string, rows: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(editor, 'index.ts')],
    outdir: DIST,
    bundle: true,
    write: false,
    target: 'es2022',
    absWorkingDir: ROOT,
  });
  const bundled = (ending: string): string =>
    outputFiles.find((file) => file.path.endsWith(ending))?.text ?? '';
  const form = `<div class="glowline-form">\n${rows}</div>\n`;
  return [
    `<script type="text/javascript">\n${bundled('.js')}</script>`,
    `<style>\n${bundled('.css')}</style>`,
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
  writeFileSync(path.join(target, `${type}.html`), editorHtml(type, editor, form.rows));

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
