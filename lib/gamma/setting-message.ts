import { normalizeName } from '../base/names';
import { isRecord } from '../base/values';
import { parseUpdate } from '../frame/parse-update';
import { readGammaSettings, SETTING_NAMES, type SettingValues } from './settings';

const NAME_BY_SPELLING = new Map(SETTING_NAMES.map((name) => [normalizeName(name), name]));
const LONGEST_NAME = 40;

/**
 * The settings that a message changes: its payload is an object of nothing but settings, or its
 * topic names one and the payload is no colour. Undefined for any other message.
 */
export function settingsIn(payload: unknown, topic: unknown): SettingValues | undefined {
  if (!isRecord(payload)) {
    const name = typeof payload === 'object' && payload !== null ? undefined : settingName(topic);
    return name === undefined || isColorFor(name, payload) ? undefined : { [name]: payload };
  }
  const changes: Record<string, unknown> = {};
  for (const key of Object.keys(payload)) {
    const name = settingName(key);
    if (name === undefined) return undefined;
    changes[name] = payload[key];
  }
  return Object.keys(changes).length > 0 ? changes : undefined;
}

/** A flow that colours a strip by the temperature sends its colours with that topic. */
function isColorFor(name: string, payload: unknown): boolean {
  if (typeof payload !== 'string' || Number.isFinite(Number(payload))) return false;
  const succeeds = (read: () => unknown): boolean => {
    try {
      return read() !== undefined;
    } catch {
      return false;
    }
  };
  return (
    !succeeds(() => readGammaSettings({ [name]: payload })) && succeeds(() => parseUpdate(payload))
  );
}

function settingName(text: unknown): string | undefined {
  const fits = typeof text === 'string' && text.length <= LONGEST_NAME;
  return fits ? NAME_BY_SPELLING.get(normalizeName(text)) : undefined;
}
