import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/scratch';

const SOURCE = join(ROOT, 'src');

/** A room is a folder, or a file that stands among folders. */
function roomOf(path) {
  const file = relative(SOURCE, path).replaceAll(sep, '/').replace(/\.ts$/, '');
  const isFolder = readdirSync(dirname(path)).includes(file.split('/').at(-1));
  return isFolder || ['.', 'core'].includes(dirname(file)) ? file : dirname(file);
}

const fileImports = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join(SOURCE, name))
  .flatMap((path) =>
    ts
      .preProcessFile(readFileSync(path, 'utf8'), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => [path, `${join(dirname(path), fileName)}.ts`]),
  );
const imports = fileImports.map((pair) => pair.map(roomOf));

// The table in ARCHITECTURE.md is the rule: | `room` | job | what it may import |
const layers = Array.from(
  readFileSync(join(ROOT, 'ARCHITECTURE.md'), 'utf8').matchAll(/^\| `([\w/-]+)` *\|.*\|(.*)\|$/gm),
  ([, room, allowed]) => ({ room, allowed }),
);
const rooms = layers.map(({ room }) => room);

function mayImport(from, to) {
  const { allowed } = layers[rooms.indexOf(from)];
  const isNamed =
    allowed.includes(`\`${to.replace('core/', '')}\``) ||
    (allowed.includes('the core') && to.startsWith('core/')) ||
    (/all of `adapters.node`|`adapters.node` before it/.test(allowed) &&
      to.startsWith('adapters/node')) ||
    (allowed.includes('`cli/generate` before it') && to.startsWith('cli/generate/'));
  return isNamed && rooms.indexOf(to) < rooms.indexOf(from);
}

test('every room of the source is a layer', () => {
  expect([...new Set(imports.flat())].sort()).toEqual([...rooms].sort());
});

test('a layer imports only what it may, and only from further down, so there is no circle', () => {
  expect(imports.filter(([from, to]) => from !== to && !mayImport(from, to))).toEqual([]);
});

test('the files of the adapters import each other in no circle either', () => {
  let left = fileImports.filter(([from]) => from.startsWith(join(SOURCE, 'adapters')));
  // What remains once every import of a file that imports nothing is taken away is a circle.
  for (let count = Infinity; left.length < count;) {
    count = left.length;
    const importers = new Set(left.map(([from]) => from));
    left = left.filter(([, to]) => importers.has(to));
  }
  expect(left).toEqual([]);
});
