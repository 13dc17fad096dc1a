import { describe } from 'node:test';
import { pathToFileURL } from 'node:url';
import { needs } from '../support/needs';
import { run, testInstalled } from './installed';

describe('the package from a git URL', needs('git'), () => {
  testInstalled((source) => {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
    run(source, 'git', 'init');
    run(source, 'git', 'add', '.');
    run(source, 'git', ...identity, 'commit', '--no-gpg-sign', '--message', 'Snapshot');
    return [`git+${pathToFileURL(source)}`];
  });
});
