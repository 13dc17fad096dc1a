import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../base/errors';
import { definitionOfScript, readDefinition, type Definition } from './definition';

export interface Contents {
  readonly effects: ReadonlyMap<string, Definition>;
  /** What is wrong with each broken effect, by its name or else by that of its file. */
  readonly problems: ReadonlyMap<string, string>;
}

interface Reading {
  readonly version: string;
  readonly result: Definition | string;
}

const MOST_FILES = 1000;

/** The effects in a folder. It is looked at anew each time, so files can come and go at will. */
export class EffectsFolder {
  private readings = new Map<string, Reading>();

  constructor(readonly path: string) {}

  read(): Contents {
    const effects = new Map<string, Definition>();
    const problems = new Map<string, string>();
    const files = this.listFiles(problems);
    this.readings = new Map(
      files.filter((file) => /\.json$/i.test(file)).map((file) => [file, this.reading(file)]),
    );

    const described = new Set<string>();
    for (const [file, { result }] of this.readings) {
      if (typeof result === 'string') {
        problems.set(path.parse(file).name, result);
        continue;
      }
      described.add(result.script);
      if (effects.has(result.name)) {
        problems.set(file, `${file}: another file has the name "${result.name}" already.`);
      } else if (files.includes(result.script)) {
        effects.set(result.name, result);
      } else {
        problems.set(result.name, `${file}: its script ${result.script} is not in ${this.path}.`);
      }
    }
    for (const file of files) {
      const lone = described.has(file) ? undefined : definitionOfScript(file);
      if (lone && !effects.has(lone.name) && !problems.has(lone.name)) effects.set(lone.name, lone);
    }
    return { effects, problems };
  }

  /** Without hidden files, such as those that macOS and editors leave behind. */
  private listFiles(problems: Map<string, string>): string[] {
    try {
      const files = readdirSync(this.path).filter((file) => /^[^.].*\.(json|js|py)$/i.test(file));
      if (files.length > MOST_FILES) {
        problems.set(this.path, `Only the first ${MOST_FILES} files in ${this.path} are read.`);
      }
      return files.sort().slice(0, MOST_FILES);
    } catch (error) {
      const isAbsent = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!isAbsent) problems.set(this.path, messageOf(error));
      return [];
    }
  }

  private reading(file: string): Reading {
    let version = '';
    try {
      const { ctimeMs, size } = statSync(path.join(this.path, file));
      version = `${ctimeMs} ${size}`;
      const earlier = this.readings.get(file);
      if (earlier?.version === version) return earlier;
      return { version, result: readDefinition(this.path, file) };
    } catch (error) {
      const result = error instanceof InputError ? error.message : `${file}: ${messageOf(error)}`;
      return { version, result };
    }
  }
}
