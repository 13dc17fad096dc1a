import { BUILT_IN } from '../../../lib/effects/catalog';
import type { Declaration } from '../../../lib/effects/declaration';
import { OWN_SCRIPT } from '../../../lib/effects/settings';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode } from '../../shared/editor/dialog';
import type { FolderListing } from '../folder-listing';

const MOST_PROBLEMS = 3;

export function builtInNamed(name: unknown): Declaration | undefined {
  return BUILT_IN.find((effect) => effect.name === name);
}

/** Call before `prepareDialog`, which adds a saved name that is not among these. */
export function listBuiltIn(node: EditorNode & { effect?: string }): void {
  control(node, 'effect')
    .append(group(node, 'builtIn', BUILT_IN), group(node, 'custom', [{ name: OWN_SCRIPT }]))
    .val(node.effect ?? '');
}

/** Asks the runtime for the effects folder, shows what is there, and gives its effects. */
export async function listFolder(node: EditorNode): Promise<FolderListing['effects']> {
  const list = control(node, 'effect');
  // Without an answer, the saved effect can still be kept and any other chosen.
  const folder = await adminRequest<FolderListing>('get', 'effects').catch(() => undefined);
  if (!folder || !list[0].isConnected) return [];

  $('#glowline-effect-folder').text(folder.path);
  const problems = folder.problems.slice(0, MOST_PROBLEMS);
  $('#glowline-effect-broken').append(
    problems.map((problem) => $('<div>').text(`${node._('effect.skipped')} ${problem}`)),
  );

  const effects = folder.effects.filter(({ name }) => !builtInNamed(name) && name !== OWN_SCRIPT);
  if (effects.length === 0) return [];
  const chosen = list.val() ?? '';
  if (effects.some(({ name }) => name === chosen)) list.children('option:selected').remove();
  list.append(group(node, 'folder', effects)).val(chosen);
  return effects;
}

function group(node: EditorNode, label: string, effects: readonly { name: string }[]): JQuery {
  return $('<optgroup>')
    .attr('label', node._(`effect.${label}`))
    .append(effects.map(({ name }) => new Option(name, name)));
}
