import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe } from 'node:test';
import { ROOT } from '../../scripts/paths';
import { needs } from '../support/needs';
import { run, testInstalled } from './installed';

describe(
  'the package from npm pack, with no scripts and no optional dependency',
  needs('git'),
  () => {
    testInstalled((source) => {
      symlinkSync(path.join(ROOT, 'node_modules'), path.join(source, 'node_modules'), 'junction');
      const tarball = run(source, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
      return ['--ignore-scripts', '--omit=optional', path.join(source, tarball)];
    });
  },
);
