import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as field from '../../../lib/base/field-kinds';
import { Fields } from '../../../lib/base/fields';
import { FormBuilder } from '../../../scripts/build-form';

const DECLARED = {
  mode: field.choice('Mode', { choices: ['plain', 'timed'], default: 'plain', initial: 'timed' }),
  delay: field.number('Delay', { min: 0, max: 9, default: 2, when: { mode: ['timed'] } }),
  broker: field.configNode('Broker', { configType: 'mqtt-broker' }),
};
const read = (saved) => new Fields(saved).readAll(DECLARED);

test('a missing or empty field means its default, not what a new node gets', () => {
  assert.deepEqual(read({ delay: ' ' }), { mode: 'plain', delay: 2, broker: undefined });
});

test('a wrong value is refused only where its row is shown', () => {
  assert.throws(() => read({ mode: 'timed', delay: 10 }), /"delay" is 10, but must be a number/);
  assert.equal(read({ delay: 10 }).delay, 2);
  assert.equal(read({ delay: '3' }).delay, 3);
});

test('a row is shown while what it depends on is a variable', () => {
  assert.equal(new Fields({ mode: '${MODE}' }).applies(DECLARED, 'delay'), true);
  assert.equal(new Fields({ mode: 'plain' }).applies(DECLARED, 'delay'), false);
});

test('a required field is refused when empty', () => {
  const declared = { host: field.required(field.text('Host')) };
  assert.throws(() => new Fields({ host: '' }).readAll(declared), /"host" is empty/);
});

test('markup for a row that does not exist fails the build', () => {
  const builder = new FormBuilder('node-input', '<!-- after dealy -->\n<hr>');
  assert.throws(() => builder.build(DECLARED), /No such row: after dealy/);
});
