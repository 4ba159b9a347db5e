// What each short cut gains: the same work, by the source as it is and with that one taken out.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { figure, inProcess, inRounds, paired, pathOf, printTable, typical } from './measure.mjs';

const reading = (workload) => ({ worker: 'decode', operation: 'decode', workload });
const doing = (operation, workload) => ({ worker: 'write', operation, workload });
const typing = (workload) => ({ worker: 'media-type', operation: 'read', workload });
const noGenerator = (name) => ['core/fast-paths', `  ${name},`, `  ${name}: () => undefined,`];

/** A name, the work, and the edit that takes it out: a file, a text in it, and its replacement. */
const SHORTCUTS = [
  ['none, which shows the noise', doing('parse', 'order'), ['core/fast-paths', 'all;', 'all;']],
  ['generated reader', doing('parse', 'register'), noGenerator('unrolledReader')],
  ['generated list loop', doing('parse', 'order'), noGenerator('unrolledItems')],
  [
    'decoder to the DTO',
    reading('order'),
    ['core/decode/text-reader', 'typesIn(definition).some(mayCallUser)', 'true'],
  ],
  ['decoder to the input', reading('mixed'), noGenerator('unrolledDecoder')],
  [
    'JSON.parse',
    reading('string'),
    [
      'core/json/input',
      'hasEscapedKey(text) ? readJson(text) : JSON.parse(text)',
      'readJson(text)',
    ],
  ],

  [
    'no constructor call',
    doing('parse', 'order'),
    ['core/struct/binding', 'if (owner === base) return false;', 'return true;'],
  ],
  ['no info', reading('mixed'), ['core/checks/rules', "typeof rule === 'function' &&", 'false &&']],
  ['generated copy', doing('toObject', 'order'), noGenerator('unrolledDataWriter')],
  ['generated JSON', doing('encode', 'order'), noGenerator('unrolledJsonWriter')],
  [
    'short numbers',
    doing('encode', 'order'),
    ['core/write/byte-writer', 'hundredths > 0x7fffffff', 'true'],
  ],
  [
    'date as bytes',
    doing('encode', 'log'),
    ['core/write/unroll-json', 'toWire === isoString', 'false'],
  ],
  [
    'date as text',
    doing('JSON.stringify(dto)', 'log'),
    ['core/text/iso-string', '!isInCalendar(time)', 'true'],
  ],
  [
    'equality by fields',
    doing('equals', 'order'),
    ['core/shape/equality', '!isOwn(a) || !isOwn(b)', 'true'],
  ],
  [
    'the usual Content-Type',
    typing('application/json; charset=utf-8'),
    ['adapters/node/request/media-type', 'UTF8_JSON;', 'parseType(header);'],
  ],
];

/** Bundles a worker with the source in place of the build, and gives its path. */
async function bundled(worker, name, [file, text, replacement] = []) {
  const edited = pathOf(`../src/${file}.ts`);
  function setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/dist\// }, ({ path }) => ({
      path: pathOf(path.replace(/.*\/dist\/(?:esm\/)?(.*)\.m?js$/, '../src/$1.ts')),
    }));
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (path !== edited) return undefined;
      const source = readFileSync(path, 'utf8');
      assert.ok(source.includes(text), `${file} no longer has ${text}`);
      return { contents: source.replace(text, replacement), loader: 'ts' };
    });
  }
  const script = `.scratch/${name}.mjs`;
  await build({
    entryPoints: [pathOf(`${worker}-worker.mjs`)],
    outfile: pathOf(script),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    plugins: [{ name: 'source', setup }],
  });
  return script;
}

export async function shortcuts() {
  const only = new RegExp(process.env.BENCH_ONLY ?? '');
  const rows = [];
  for (const [name, { worker, ...task }, edit] of SHORTCUTS.filter(([name]) => only.test(name))) {
    const scripts = [await bundled(worker, 'with'), await bundled(worker, 'without', edit)];
    const [taken, plain] = await inRounds(
      scripts.map((script) => ({ script })),
      ({ script }) => inProcess(script, task),
    );
    const figures = [typical(taken, 'ns'), typical(plain, 'ns'), paired(plain, taken, 'ns')];
    rows.push([name, `${task.operation}, ${task.workload}`, ...figures.map(figure)]);
  }
  rmSync(pathOf('.scratch'), { recursive: true, force: true });
  printTable('Short cuts', ['short cut', 'work', 'ns', 'ns without it', 'speed'], rows);
}
