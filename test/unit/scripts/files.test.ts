import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { GifWriter } from 'omggif';
import { PNG } from 'pngjs';
import { readPictures } from '../../../lib/effects/scripts/child/pictures';
import { readText } from '../../../lib/effects/scripts/files';
import { argsAsJson } from '../../../lib/effects/scripts/script-args';
import { Scripts } from '../../../lib/effects/scripts/scripts';
import { fc } from '../../support/property';

const root = mkdtempSync(path.join(tmpdir(), 'glowline-files-'));
after(() => rmSync(root, { recursive: true }));

function folderWith(files) {
  const folder = mkdtempSync(path.join(root, 'effects-'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(path.join(folder, name), content);
  return folder;
}

function shelf(files) {
  const [folder, warnings] = [folderWith(files), []];
  return {
    folder,
    warnings,
    scripts: new Scripts(folder, { warn: (text) => warnings.push(text) }),
  };
}

const definition = (name, script, args = {}) => JSON.stringify({ name, script, args });

describe('the effects folder', () => {
  test('lists definitions by their names, and other scripts by their files', () => {
    const { scripts, warnings } = shelf({
      'slow.json': definition('Slow swirl', 'swirl.py', { time: 20 }),
      'fast.JSON': definition(' Fast\u00a0swirl', ':/effects/swirl.py'),
      'mine.json': '{ // mine\n\u00a0"script": "C:\\\\effects\\\\dots.js", }',
      'swirl.py': '',
      'dots.js': '',
      'gru\u0308n.js': '',
      '._slow.json': '\0\x05',
      'readme.txt': '',
    });
    assert.deepEqual(scripts.names().sort(), ['Fast swirl', 'Slow swirl', 'grün', 'mine']);
    assert.deepEqual(scripts.contents().effects.get('Slow swirl').args, { time: 20 });
    assert.equal(scripts.find('../swirl.py'), undefined);
    assert.equal(scripts.find('__proto__'), undefined);
    assert.deepEqual(warnings, []);
  });

  test('warns once of each broken file, which spoils no other', () => {
    const { folder, scripts, warnings } = shelf({
      'a.json': definition('Good', 'good.py'),
      'comma.json': '{\n"name": "x"\n"script": "good.py"}',
      'comma.py': '',
      'deep.json': '['.repeat(500_000),
      'empty.json': '',
      'good.py': '',
      'huge.json': ' '.repeat(2 ** 20 + 1),
      'list.json': '[]',
      'lost.json': definition('Lost', 'lost.py'),
      'twin.json': definition('Good', 'good.py'),
      'wrong.json': definition('Wrong', 'good.py', 5),
    });
    mkdirSync(path.join(folder, 'folder.json'));
    assert.deepEqual(scripts.names(), ['Good']);
    assert.throws(() => scripts.find('comma'), /comma.json, line 3: this is not JSON at/);
    assert.throws(() => scripts.find('empty'), /empty.json is empty/);
    assert.throws(() => scripts.find('huge'), /the limit is 1 MB/);
    assert.throws(() => scripts.find('Lost'), /its script lost.py is not in/);
    assert.throws(() => scripts.find('wrong'), /wrong.json: "args" is 5, but must be an object/);
    assert.equal(warnings.length, 9);
  });

  test('follows files as they come, change and go', () => {
    const { folder, scripts, warnings } = shelf({ 'a.py': '' });
    const file = path.join(folder, 'a.json');
    assert.deepEqual(scripts.names(), ['a']);
    for (const name of ['One', 'Another']) {
      writeFileSync(file, definition(name, 'a.py'));
      assert.deepEqual(scripts.names(), [name]);
    }
    rmSync(folder, { recursive: true });
    assert.deepEqual(scripts.names(), []);
    assert.deepEqual(warnings, []);
  });

  test('gives an effect or a problem for a definition of any content', () => {
    const field = fc.oneof(fc.jsonValue(), fc.constant('a.py'));
    const json = fc.record({ name: field, script: field, args: field }).map(JSON.stringify);
    const { folder, scripts } = shelf({ 'a.py': '', 'b.js': '' });
    fc.assert(
      fc.property(fc.oneof(json, fc.uint8Array()), (content) => {
        writeFileSync(path.join(folder, 'a.json'), content);
        const { effects, problems } = scripts.contents();
        assert.ok(effects.has('b') && effects.size + problems.size >= 2);
      }),
    );
  });

  test('reads text as editors save it, and does not guess a code page', () => {
    const utf16 = Buffer.from('\ufeff# grün\r\nx', 'utf16le');
    const saved = [
      Buffer.from('\ufeff# grün\rx'),
      utf16,
      Buffer.from(utf16).swap16(),
      utf16.subarray(2),
    ];
    for (const bytes of saved) assert.equal(readText(folderWith({ a: bytes }), 'a'), '# grün\nx');
    const folder = folderWith({
      declared: Buffer.from('#!/bin/python\n# coding: latin-1\n"ü"', 'latin1'),
      unknown: Buffer.from('x\n"ü"', 'latin1'),
    });
    assert.match(readText(folder, 'declared'), /"ü"/);
    assert.throws(() => readText(folder, 'unknown'), /line 2: this is not UTF-8/);
  });
});

describe('pictures', () => {
  const png = PNG.sync.write({
    width: 2,
    height: 1,
    data: Buffer.of(9, 8, 7, 255, 200, 100, 0, 51),
  });
  const framesIn = (bytes) =>
    readPictures(folderWith({ a: bytes }), ':a').map(({ data }) => [...data]);

  test('a PNG is one frame, over black', () => {
    assert.deepEqual(framesIn(png), [[9, 8, 7, 40, 20, 0]]);
  });

  test("a GIF's frames are laid over each other, kept, cleared and restored as they ask", () => {
    const bytes = [];
    const gif = new GifWriter(bytes, 2, 1, { palette: [0, 0x010000, 0x020000, 0x030000] });
    gif.addFrame(0, 0, 2, 1, [1, 1], { disposal: 1 });
    gif.addFrame(1, 0, 1, 1, [2], { disposal: 3 });
    gif.addFrame(0, 0, 1, 1, [3], { disposal: 2 });
    gif.addFrame(0, 0, 2, 1, [2, 2], { transparent: 2 });
    gif.end();
    const reds = framesIn(Buffer.from(bytes)).map((frame) => [frame[0], frame[3]]);
    assert.deepEqual(reds, [
      [1, 1],
      [1, 2],
      [3, 1],
      [0, 1],
    ]);
  });

  test('come from the effects folder alone', () => {
    const folder = folderWith({ 'in.png': png });
    writeFileSync(path.join(root, 'out.png'), png);
    for (const reference of ['../out.png', path.join(root, 'out.png'), '..', '']) {
      assert.throws(() => readPictures(folder, reference), /There is no file/);
    }
    assert.throws(() => readPictures(folder, 'http://127.0.0.1/in.png'), /is a URL/);
    assert.equal(readPictures(folder, 'file:///home/pi/effects/in.png').length, 1);
  });

  test('are refused if broken or vast', () => {
    const vast = Buffer.from(png);
    vast.writeUInt32BE(5_000_000, 16);
    assert.throws(() => framesIn(vast), /5000000×1, but the limit is/);
    assert.throws(() => framesIn(png.subarray(0, 40)), /a cannot be read/);
    assert.throws(() => framesIn('hello'), /neither a GIF nor a PNG/);
  });
});

describe('arguments', () => {
  test('arrive as the JSON that they were', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 5 }), (value) => {
        assert.equal(argsAsJson({ value }), JSON.stringify({ value }));
      }),
    );
    assert.equal(argsAsJson(runInNewContext('({a: Uint8Array.of(1, 2)})')), '{"a":[1,2]}');
  });

  test('are refused if cyclic, huge or code', () => {
    const cyclic = {};
    cyclic.self = cyclic;
    let doubled = [1];
    for (let level = 0; level < 18; level++) doubled = [doubled, doubled, doubled];
    assert.throws(() => argsAsJson(cyclic), /contain themselves/);
    assert.throws(() => argsAsJson({ run() {} }), /a function, but a script takes only JSON/);
    for (const huge of [Array(2 ** 32 - 1), 'x'.repeat(1e6), doubled]) {
      assert.throws(() => argsAsJson({ huge }), /more than 250000/);
    }
  });
});
