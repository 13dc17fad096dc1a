import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { test } from 'node:test';
import { TYPESCRIPT } from '../../scripts/paths';
import { needs } from './needs';

/** This computer and its broadcast address, in a network of one. */
export const LAN = { address: '192.0.2.1', broadcast: '192.0.2.255' };

const INSIDE = 'GLOWLINE_OWN_NETWORK';
const SET_UP = [
  'link set lo up multicast on',
  `address add ${LAN.address}/24 broadcast + dev lo`,
  'route add 224.0.0.0/4 dev lo',
];
/** Name services that are reached through a file, and would ask the real network for us. */
const NAME_SERVICES = ['/run/avahi-daemon', '/run/nscd', '/run/systemd/resolve'];

/**
 * Runs a file's tests in a network namespace with nothing but loopback, where multicast and
 * broadcast reach nobody else. The file is started again in there, and reports as one test.
 */
export function inOwnNetwork(file, defineTests, ...alsoNeeds) {
  if (process.env[INSIDE]) {
    assert.deepEqual(networkInterfaces(), {}, 'this is not a fresh network namespace');
    execFileSync('ip', ['-batch', '-'], { input: SET_UP.join('\n') });
    for (const folder of NAME_SERVICES.filter(existsSync)) {
      execFileSync('mount', ['-t', 'tmpfs', 'none', folder]);
    }
    defineTests();
    return;
  }
  const flags = ['-mn', '-rmn'].find((one) => spawnSync('unshare', [one, 'true']).status === 0);
  const skip = needs('ip', ...alsoNeeds).skip || (!flags && 'needs network namespaces (unshare)');
  test('in a network of its own', { skip }, (t) => {
    const node = [process.execPath, '--require', TYPESCRIPT, '--test-reporter=spec', file];
    const env = { ...process.env, [INSIDE]: '1', NODE_TEST_CONTEXT: undefined };
    const { status, stdout, stderr } = spawnSync('unshare', [flags, ...node], {
      env,
      encoding: 'utf8',
    });
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /pass [1-9]/);
    for (const line of stdout.split('\n')) if (line.includes('✔')) t.diagnostic(line);
  });
}
