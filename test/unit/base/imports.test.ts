import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

const LIB = path.resolve(__dirname, '../../../lib');

/** Imports of types count too: they tie two files together as much for whoever reads them. */
function importsOf(file) {
  const text = readFileSync(path.join(LIB, file), 'utf8');
  return [...text.matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, target]) =>
    path.join(path.dirname(file), `${target}.ts`),
  );
}

test('no file of lib/ imports itself by way of others', () => {
  const files = readdirSync(LIB, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const unvisited = new Set(files);
  const circles = [];
  const visit = (file, way) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' → '));
    if (!unvisited.delete(file)) return;
    for (const target of importsOf(file)) visit(target, [...way, file]);
  };
  for (const file of files) visit(file, []);
  assert.ok(files.flatMap(importsOf).length > files.length);
  assert.deepEqual(circles, []);
});
