import { buildSync } from 'esbuild';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DIST, ROOT } from './paths';

const SHARED = path.join(ROOT, 'nodes', 'shared');

/** Replaces each `<!-- include name -->` with that file of the node's or the shared editor. */
function readForm(name: string, editor: string): string {
  const own = path.join(editor, name);
  return readFileSync(existsSync(own) ? own : path.join(SHARED, 'editor', name), 'utf8').replace(
    /<!-- include (\S+) -->/g,
    (_, included: string) => readForm(included, editor),
  );
}

function editorHtml(type: string, editor: string): string {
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
  const form = `<div class="glowline-form">\n${readForm('form.html', editor)}</div>\n`;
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
  writeFileSync(path.join(target, `${type}.html`), editorHtml(type, path.join(source, 'editor')));

  const help = readFileSync(path.join(source, 'help.html'), 'utf8');
  const wrappedHelp = `<script type="text/html" data-help-name="${type}">\n${help}</script>\n`;
  writeFileSync(path.join(locale, `${type}.html`), wrappedHelp);

  const messages = { ...readMessages(SHARED), ...readMessages(source) };
  writeFileSync(path.join(locale, `${type}.json`), JSON.stringify(messages, null, 2));

  const icon = /\bicon: ['"](glowline-[\w-]+\.svg)['"]/.exec(
    readFileSync(path.join(source, 'editor', 'index.ts'), 'utf8'),
  )?.[1];
  if (icon) cpSync(path.join(ROOT, 'icons', icon), path.join(target, 'icons', icon));
}

function readMessages(folder: string): object {
  return JSON.parse(readFileSync(path.join(folder, 'messages.json'), 'utf8')) as object;
}
