import path from 'node:path';
import { InputError } from '../../base/errors';
import type { Log } from '../../base/status';
import type { EffectSet } from '../library';
import { ForbiddenError, type Playable, type RawArgs, type RunningEffect } from '../running-effect';
import { OWN_SCRIPT } from '../fields';
import { readText } from './files';
import { EffectsFolder, type Contents } from './folder';
import type { Language } from './language';
import { Pool } from './pool';
import { packLayout } from './protocol';
import { argsAsJson } from './script-args';
import { readsMusic } from './script-music';
import { ScriptRun } from './script-run';

export type Pools = Readonly<Record<Language, Pool>>;

interface Script {
  readonly name: string;
  /** What errors call it. */
  readonly label: string;
  readonly language: Language;
  readonly args: RawArgs;
  readonly readSource: () => string;
}

const SHARED_POOLS: Pools = { javascript: new Pool('javascript'), python: new Pool('python') };

export const SWITCHED_OFF = 'Scripts are switched off by "glowlineScripts: false" in settings.js.';

export function effectsFolderIn(userDir: string): string {
  return path.join(userDir, 'glowline-effects');
}

/** The scripts that one node can play: its own, and those in the effects folder. */
export class Scripts implements EffectSet {
  private readonly folder: EffectsFolder;
  private reported = new Set<string>();

  constructor(
    folder: string,
    /** Gets what scripts print, and one warning for each broken file. */
    private readonly log: Log,
    readonly allowed = true,
    private readonly pools = SHARED_POOLS,
  ) {
    this.folder = new EffectsFolder(folder);
  }

  /** The effect `script`: code from a node's dialog. */
  inline(language: Language, source: string): Playable {
    const readSource = (): string => {
      if (source.trim()) return source;
      throw new InputError("The script is empty. Write one in the node's dialog.");
    };
    return this.playable({ name: OWN_SCRIPT, label: OWN_SCRIPT, language, args: {}, readSource });
  }

  names(): string[] {
    return [...this.contents().effects.keys()];
  }

  /** Asking for a broken effect throws an InputError that says what is wrong with it. */
  find(name: string): Playable | undefined {
    const { effects, problems } = this.contents();
    const definition = effects.get(name);
    if (definition) {
      const readSource = (): string => readText(this.folder.path, definition.script);
      return this.playable({ ...definition, label: definition.script, readSource });
    }
    const problem = problems.get(name);
    if (problem) throw new InputError(problem);
    return undefined;
  }

  /** The effects with their stored arguments, and the broken files. */
  contents(): Contents {
    const contents = this.folder.read();
    const problems = new Set(contents.problems.values());
    for (const problem of problems) if (!this.reported.has(problem)) this.log.warn(problem);
    this.reported = problems;
    return contents;
  }

  /** Lets go of the Python interpreter that was kept for the next effect. */
  close(): void {
    this.pools.python.keepSpare(this, false);
  }

  private playable({ name, label, language, args: stored, readSource }: Script): Playable {
    return {
      name,
      browsable: this.allowed && name !== OWN_SCRIPT,
      get withMusic(): Playable['withMusic'] {
        try {
          return readsMusic(readSource()) ? 'draws' : 'pulses';
        } catch {
          // Starting it says what is wrong.
          return undefined;
        }
      },
      check: (args): void => void argsAsJson(args),
      start: (options): RunningEffect => {
        const { layout, args } = options;
        if (!this.allowed)
          throw new ForbiddenError(SWITCHED_OFF, { cause: 'scripts are switched off' });
        const job = {
          source: readSource(),
          args: argsAsJson({ ...stored, ...args }),
          layout: packLayout(layout),
          folder: this.folder.path,
        };
        // Python takes seconds to start, which a doorbell cannot wait for.
        if (language === 'python') this.pools.python.keepSpare(this, true);
        return new ScriptRun(label, job, this.pools[language], this.log, options);
      },
    };
  }
}
