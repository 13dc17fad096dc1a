import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from '../../scripts/paths';

const PACKAGE = 'zigbee-herdsman-converters';
const VERSION = '26.139.0';

/** One thing that a device offers, as Zigbee2MQTT describes it. */
export interface Expose {
  readonly type: string;
  readonly name?: string;
  /** Its key in the payload. A light or a switch has none, and its features lie beside the rest. */
  readonly property?: string;
  readonly description?: string;
  /** Bits: 1 is published, 2 can be set. */
  readonly access?: number;
  readonly category?: 'config' | 'diagnostic';
  readonly unit?: string;
  readonly values?: readonly (string | number)[];
  readonly value_on?: unknown;
  readonly value_off?: unknown;
  readonly value_min?: number;
  readonly value_max?: number;
  readonly features?: readonly Expose[];
  readonly item_type?: Expose;
}

export type Published = Expose & { readonly property: string };

export interface Device {
  readonly model: string;
  readonly exposes: readonly Published[];
}

interface Definition {
  readonly model: string;
  readonly exposes: Expose[] | ((device: object, options: object) => Expose[]);
}

/** Every device that Zigbee2MQTT knows. The package is installed under .cache at first use. */
export function loadDevices(): Device[] {
  const folder = path.join(ROOT, '.cache', `zigbee-${VERSION}`);
  if (!existsSync(path.join(folder, 'package-lock.json'))) install(folder);
  const load = createRequire(path.join(folder, 'package.json'));
  const { prepareDefinition } = load(PACKAGE) as {
    prepareDefinition: (raw: unknown) => Definition;
  };
  const { default: definitions } = load(`${PACKAGE}/devices/index`) as { default: unknown[] };
  return definitions.map(prepareDefinition).map(({ model, exposes }) => ({
    model,
    exposes: published(Array.isArray(exposes) ? exposes : exposes({ isDummyDevice: true }, {})),
  }));
}

export function published(exposes: readonly Expose[]): Published[] {
  return exposes.flatMap((expose) => {
    if (!expose.property) return published(expose.features ?? []);
    return (expose.access ?? 1) & 1 ? [expose as Published] : [];
  });
}

function install(folder: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), '{"private": true}');
  const options = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', ...options, `${PACKAGE}@${VERSION}`], { cwd: folder });
}
