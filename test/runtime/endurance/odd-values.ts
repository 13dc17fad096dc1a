import { runInThisContext } from 'node:vm';
import { fc } from '../../support/property';

/** What prototypes would gain if a `__proto__` or `constructor` key were followed. */
const POISON = '{"polluted": true}';

/** As source text, so that a function node can make the same values in its own realm. */
export const ODD_VALUES_SOURCE = String.raw`(() => {
  const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, 1);
  const cyclic = (value, key) => Object.assign(value, { [key]: value });
  return [
    null, undefined, true, false, 0, -0, -1, 0.5, 256, 65537, 2 ** 32, 1e308, 5e-324, NaN, Infinity,
    10n ** 30n, Symbol('odd'), () => 1, new Date(NaN), /odd/, new Error('odd'), Promise.resolve(),
    new Map([['r', 1]]), new Set([1, 2, 3]), Object(7), Object('red'), Object.create(null),
    Object.create({ r: 1, g: 2, b: 3 }), Object.freeze([1, 2, 3]), { length: 1e9 }, { toString: 1 },
    { then: 1, toJSON: 1, valueOf: 1, hasOwnProperty: 1 }, { type: 'Buffer', data: [1, -2, 'x'] },
    '', ' ', '\0', '\ud800', '__proto__', 'constructor', 'toString', '{', '[1,', '#', 'rgb(', '1e999',
    '{"__proto__": ${POISON}}', JSON.parse('{"__proto__": ${POISON}}'),
    JSON.parse('{"constructor": {"prototype": ${POISON}}}'),
    [], [[]], [null], [undefined, undefined, undefined], [NaN, 0, 0], [1n, 2n, 3n], new Array(9),
    Buffer.alloc(0), Buffer.alloc(1), Buffer.alloc(13, 255).subarray(1), Buffer.from('{"on":'),
    new ArrayBuffer(6), new DataView(new ArrayBuffer(6)), new BigInt64Array(3), new Uint16Array(5),
    new Float32Array([NaN, -1, 1e9]), new Int8Array([-1, -2, -3]), new Uint32Array(2),
    cyclic({}, 'color'), cyclic({}, 'payload'), cyclic({}, 'args'), cyclic([], 0),
    nested(20000, (inner) => [inner]), nested(20000, (color) => ({ color })), '['.repeat(20000),
    'x'.repeat(3e6), ' '.repeat(1e5) + '?', '1,'.repeat(1e5), Buffer.alloc(3e6), new Array(2 ** 32 - 1),
    new Array(3e5).fill(1), Object.fromEntries(Array.from({ length: 2e4 }, (_, at) => ['k' + at, at])),
  ];
})()`;

export const ODD_VALUES = runInThisContext(ODD_VALUES_SOURCE);

/** Any of these values. fast-check itself only ever sees the index, as it would walk the value. */
export function indexInto(values) {
  return fc.noBias(fc.nat(values.length - 1));
}

/** Every property of the prototypes that a careless merge would reach. */
export function prototypeKeys() {
  return [Object, Array, Function, String, Buffer].flatMap((type) =>
    [type, type.prototype].map((holder) => Reflect.ownKeys(holder)),
  );
}
