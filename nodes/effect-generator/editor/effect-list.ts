import { readArguments } from '../../../lib/effects/arguments';
import { BUILT_IN, builtInGroups, givesWayToFolder } from '../../../lib/effects/catalog';
import type { Declaration } from '../../../lib/effects/declaration';
import { OWN_SCRIPT } from '../../../lib/effects/fields';
import type { RawArgs } from '../../../lib/effects/running-effect';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode, rowOf } from '../../shared/editor/dialog';
import type { FolderListing } from '../folder-listing';

const MOST_PROBLEMS = 3;

/** The names that the effects folder has taken. Unknown until a dialog has asked. */
let takenByFolder: ReadonlySet<string> | undefined;

export function builtInNamed(name: string): Declaration | undefined {
  return takenByFolder?.has(name) ? undefined : BUILT_IN.find((effect) => effect.name === name);
}

/** Throws if a built-in effect does not take the arguments. What may be a script takes any. */
export function checkArgumentsOf(name: string, args: RawArgs = {}): void {
  const effect = takenByFolder || !givesWayToFolder(name) ? builtInNamed(name) : undefined;
  if (effect) readArguments(effect.name, effect.args, args);
}

/** Adds a group to the list of effects. A name moves here from wherever it was listed. */
function listEffects(
  node: EditorNode,
  heading: string,
  effects: readonly { readonly name: string }[],
): void {
  if (effects.length === 0) return;
  const list = control(node, 'effect');
  const chosen = list.val() ?? '';
  const names = new Set(effects.map(({ name }) => name));
  for (const option of list.find('option')) if (names.has(option.value)) option.remove();
  const options = effects.map(({ name }) => new Option(name, name));
  list.append($('<optgroup>').attr('label', heading).append(options)).val(chosen);
}

export function listBuiltInAndScript(node: EditorNode): void {
  for (const { heading, effects } of builtInGroups()) listEffects(node, heading, effects);
  listEffects(node, node._('effect.custom'), [{ name: OWN_SCRIPT }]);
}

/** Asks the runtime for the effects folder, shows what is there, and gives its effects. */
export async function listFolder(node: EditorNode): Promise<FolderListing['effects']> {
  const row = rowOf(node, 'effect');
  // Without an answer, the saved effect can still be kept and any other chosen.
  const folder = await adminRequest<FolderListing>('get', 'effects').catch(() => undefined);
  if (!folder || !row[0].isConnected) return [];

  $('#glowline-effect-folder').text(folder.path);
  const problems = folder.problems.slice(0, MOST_PROBLEMS);
  $('<div class="glowline-hint" id="glowline-effect-broken">')
    .append(problems.map((problem) => $('<div>').text(`${node._('effect.skipped')} ${problem}`)))
    .appendTo(row);

  const effects = folder.effects.filter(
    ({ name }) => givesWayToFolder(name) && name !== OWN_SCRIPT,
  );
  takenByFolder = new Set(effects.map(({ name }) => name));
  listEffects(node, node._('effect.folder'), effects);
  return effects;
}
