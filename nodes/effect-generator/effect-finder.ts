import type { NodeAPI } from 'node-red';
import type { Fields } from '../../lib/base/fields';
import { BUILT_IN_SHELF, findEffect, shelfOf } from '../../lib/effects/library';
import type { Playable } from '../../lib/effects/running-effect';
import { LANGUAGES } from '../../lib/effects/scripts/language';
import { effectsFolderIn, type Scripts } from '../../lib/effects/scripts/scripts';

export function effectsFolder(RED: NodeAPI): string {
  return effectsFolderIn(RED.settings.userDir ?? '.');
}

/** Looks a name up among the built-in effects, the script in the fields, and the effects folder. */
export function effectFinder(scripts: Scripts, fields: Fields): (name: string) => Playable {
  const language = fields.choice('language', LANGUAGES) ?? 'javascript';
  const ownScript = scripts.inline(language, fields.text('script') ?? '');
  const shelves = [BUILT_IN_SHELF, shelfOf([ownScript]), scripts];
  return (name) => findEffect(name, shelves);
}
