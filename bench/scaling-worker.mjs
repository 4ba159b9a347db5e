// Times one kind of input at one size, from its text to its DTO, and weighs what that allocates.
import assert from 'node:assert/strict';
// Only this build has the internal files one by one.
import { safeDecode, Struct, t } from '../dist/esm/core/index.mjs';
import { formInput, formPairs } from '../dist/esm/core/request/inputs.mjs';
import { guardedSource } from '../dist/esm/core/request/sources.mjs';
import { fromXml } from '../dist/esm/xml/index.mjs';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const Row = Struct({ id: t.int(), name: t.string() });
const Rows = Struct({ rows: t.array(Row) });
const row = (id) => ({ id, name: `row ${id}` });
const branch = (key) => t.object({ kids: t.array(t.lazy(() => tree)), [key]: t.int() });
const tree = t.union([branch('a'), branch('b')]);

const json = (type, value, isValid = true) => {
  const text = JSON.stringify(value);
  return () => assert.equal(safeDecode(type, text).ok, isValid);
};

const form = (text) => {
  const [source, options] = [
    guardedSource('body', Rows),
    { maxParameters: Infinity, maxDepth: 64 },
  ];
  return () =>
    Rows.parse(formInput(formPairs(text, source, options), source, options).value, {
      coerce: true,
    });
};

const xml = (text) => () => fromXml(Rows, text);
const formats = [
  'email',
  'url',
  'uri',
  'hostname',
  'ip',
  'base64',
  'isoDateTime',
  'isoDuration',
  'numeric',
];
const bushy = (size, leaf) => ({
  b: 1,
  kids: times(size / 10, () => ({ b: 1, kids: times(9, () => leaf) })),
});

const CASES = {
  'JSON rows': (size) => json(Rows, { rows: times(size, row) }),
  'rows under a skipped key': (size) => json(Row, { ...row(1), more: times(size, row) }),
  'long numbers, to the letter'(size) {
    const [type, text] = [
      t.tuple([t.array(t.bigint())]),
      `[[${times(size, (n) => `7205759403792793601${n}`)}]]`,
    ];
    return () => assert.ok(safeDecode(type, text).ok);
  },
  'unique rows': (size) => json(t.array(Row).unique(), times(size, row)),
  'a record': (size) =>
    json(t.record(t.string(), t.int()), Object.fromEntries(times(size, (n) => [`key${n}`, n]))),
  'untyped data': (size) => json(t.unknown(), times(size, row)),
  'a recursive union, valid': (size) => json(tree, bushy(size, { b: 1, kids: [] })),
  'a recursive union, invalid': (size) => json(tree, bushy(size, { kids: [] }), false),
  'near misses for every format': (size) =>
    json(
      t.union(formats.map((name) => t.union([t.string()[name]()]))),
      `http://${'a.1'.repeat(size * 10)} `,
      false,
    ),
  'form rows with sparse indexes': (size) =>
    form(times(size / 2, (n) => `rows[${n * 1001}][id]=${n}&rows[${n * 1001}][name]=a`).join('&')),
  'XML rows': (size) =>
    xml(`<a>${times(size, (n) => `<rows id="${n}"><name>a</name></rows>`).join('')}</a>`),
};

const { name, size } = JSON.parse(process.argv[2]);
if (name === undefined) console.log(JSON.stringify(Object.keys(CASES)));
else {
  const run = CASES[name](size);
  const measure = () => {
    gc({ type: 'minor' });
    const [heap, start] = [process.memoryUsage().heapUsed, performance.now()];
    run();
    return { ms: performance.now() - start, bytes: process.memoryUsage().heapUsed - heap };
  };
  const [best] = times(300_000 / size, measure).sort((a, b) => a.ms - b.ms);
  console.log(JSON.stringify(best));
}
