import type { NodeAPI } from 'node-red';
import type { Fields } from '../../lib/base/fields';
import type { Log } from '../../lib/base/status';
import { EFFECT_FIELDS } from '../../lib/effects/fields';
import { EffectLibrary, setOf } from '../../lib/effects/library';
import { effectsFolderIn, Scripts } from '../../lib/effects/scripts/scripts';

export function effectsFolder(RED: NodeAPI): string {
  return effectsFolderIn(RED.settings.userDir ?? '.');
}

/** The scripts of the effects folder, as far as settings.js allows them. Close them after use. */
export function openScripts(RED: NodeAPI, log: Log): Scripts {
  const { glowlineScripts } = RED.settings as { glowlineScripts?: unknown };
  // Whatever else is written there was not meant to allow them.
  const allowed = glowlineScripts === undefined || glowlineScripts === true;
  return new Scripts(effectsFolder(RED), log, allowed);
}

/** The built-in effects, the script in the fields, and the effects folder. */
export function effectLibrary(scripts: Scripts, fields: Fields): EffectLibrary {
  const language = fields.readOne(EFFECT_FIELDS, 'language');
  const script = fields.readOne(EFFECT_FIELDS, 'script');
  return new EffectLibrary(setOf([scripts.inline(language, script)]), scripts);
}
