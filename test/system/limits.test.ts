import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { collidingIntegers } from '../support/collisions';
import { file, MULTIPART } from '../support/multipart';

const FORM = 'application/x-www-form-urlencoded';
const XML = 'application/xml';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const list = (count, item) => `[${times(count, item).join()}]`;
const nested = (open, middle, close, levels) => open.repeat(levels) + middle + close.repeat(levels);
const filled = (item) => list(Math.floor(1_048_000 / (item.length + 1)), () => item);
const nearMisses = ['1', 'a', 'a.', 'a-', ' ', '1:', '%', 'a@', '0'].flatMap((unit) =>
  ['', 'http://', 'P', '2025-01-01T00:00:00.'].map((start) => `${start}${unit.repeat(400_000)}!\\`),
);

let server;
let url;

// A hang ends at the time-out, and a blow-up ends the server. Nothing here measures speed.
beforeAll(async () => {
  server = spawn(process.execPath, [
    '--max-old-space-size=128',
    '--expose-gc',
    join(__dirname, 'limits-server.mjs'),
  ]);
  const [port] = await once(server.stdout, 'data');
  url = `http://127.0.0.1:${Number(port)}`;
});
afterAll(() => server.kill());

async function send(path, body, type = 'application/json', headers = {}) {
  const response = await fetch(url + path, {
    method: 'POST',
    body,
    headers: { 'content-type': type, ...headers },
    signal: AbortSignal.timeout(20_000),
  });
  const text = await response.text();
  expect(text.length).toBeLessThan(100_000);
  return `${response.status} ${text}`;
}

test.each([
  [
    'a body past the limit',
    '/unknown',
    () => ' '.repeat(5_000_000),
    undefined,
    /^413.*1048576 bytes/,
  ],
  ['deep objects', '/node', () => nested('{"next":', '{}', '}', 100_000), undefined, /too_deep/],
  ...[
    ['async rules past a max', '/waiting', '1', /at most 10 items/],
    ['async rules for the repeats of a set', '/waitingSet', '1', /^200/],
    ['defaults past a max', '/defaults', '{}', /at most 10 items/],
    ['defaults in the repeats of a set', '/defaultsInSet', '{}', /^200/],
    ['a count of many fields', '/counted', '{}', /^200/],
    ['many nested untyped lists', '/unknown', nested('[', '', ']', 60), /^200/],
    ['many nested typed lists', '/deepLists', nested('[', '', ']', 60), /^200/],
    ['many nested objects', '/unknown', nested('{"":', '{}', '}', 60), /^200/],
    ['many nested indexes', '/unknown', nested('{"9":', '{}', '}', 60), /^200/],
  ].map(([name, path, item, answer]) => [name, path, () => filled(item), undefined, answer]),
  [
    'many nested lists in a string',
    '/deepJson',
    () => `"${filled(nested('[', '', ']', 60))}"`,
    undefined,
    /^200/,
  ],
  [
    'defaults past the max of a record',
    '/defaultsByKey',
    () => `{${times(80_000, (n) => `"k${n}":{}`).join()}}`,
    undefined,
    /at most 10 items/,
  ],
  ['deep untyped lists', '/unknown', () => nested('[', '', ']', 500_000), undefined, /too_deep/],
  [
    'deep nesting under a skipped key',
    '/skipping',
    () => `{"x":${nested('[', '', ']', 500_000)}}`,
    undefined,
    /^200/,
  ],
  [
    'the same, read to the letter',
    '/refusing',
    () => `{"x":${nested('[', '', ']', 500_000)}}`,
    undefined,
    /^200/,
  ],
  [
    'nesting that never ends',
    '/skipping',
    () => `{"x":${'['.repeat(1_000_000)}`,
    undefined,
    /^400.*early end/,
  ],
  [
    'deep repeated keys',
    '/refusing',
    () => nested('{"a":1,"a":', '1', '}', 80_000),
    undefined,
    /"truncated":true/,
  ],
  [
    'a flood of repeated keys',
    '/refusing',
    () => `{${times(160_000, () => '"a":1').join()}}`,
    undefined,
    /^422.*1 error/,
  ],
  ...['id', 'price'].flatMap((key) => [
    [
      `a million digits as ${key}`,
      '/skipping',
      () => `{"${key}":${'7'.repeat(1_000_000)}}`,
      undefined,
      /too_big/,
    ],
    [
      `a million zeros as ${key}`,
      '/skipping',
      () => `{"${key}":1.${'0'.repeat(1_000_000)}1}`,
      undefined,
      /^422/,
    ],
    [
      `an exponent of a million digits as ${key}`,
      '/skipping',
      () => `{"${key}":1e${'9'.repeat(1_000_000)}}`,
      undefined,
      /too_big/,
    ],
  ]),
  [
    'a million digits as a number',
    '/skipping',
    () => `{"n":0.${'7'.repeat(1_000_000)}}`,
    undefined,
    /^200/,
  ],
  [
    'short numbers that stand for long ones',
    '/bigints',
    () => list(170_000, () => '1e400'),
    undefined,
    /^422.*no exponent/,
  ],
  [
    'bigints that collide in a set',
    '/set',
    () => list(100_000, (n) => `${n}e64`),
    undefined,
    /same hash/,
  ],
  [
    'the same, past a max',
    '/smallSet',
    () => list(100_000, (n) => `${n}e64`),
    undefined,
    /at most 100 items/,
  ],
  [
    'integers that collide in a set',
    '/intSet',
    () => JSON.stringify(collidingIntegers(60_000)),
    undefined,
    /same hash/,
  ],
  [
    'bigints that collide in a map',
    '/map',
    () => `{${times(35_000, (n) => `"${BigInt(n) << 64n}":1`).join()}}`,
    undefined,
    /same hash/,
  ],
  [
    'a recursive set',
    '/sets',
    () =>
      nested(
        '[1,',
        list(150_000, (n) => n),
        ']',
        60,
      ),
    undefined,
    /^200/,
  ],
  [
    'unique lists that are long and nearly alike',
    '/uniqueLists',
    () => list(400, (n) => `[${'1e400,'.repeat(60)}${1000 + n}]`),
    undefined,
    /^200/,
  ],
  [
    'a million bytes of escapes',
    '/refusing',
    () => `{"x":"${'\\n'.repeat(500_000)}"}`,
    undefined,
    /^200/,
  ],
  [
    'tags that come last at every level',
    '/tagged',
    () => nested('{"next":', `{"x":${list(400_000, () => 1)},"kind":"a"}`, ',"kind":"b"}', 60),
    undefined,
    /^200/,
  ],
  [
    'a run of marks to put in order',
    '/composed',
    () => `"a${'\u0301\u0316'.repeat(250_000)}"`,
    undefined,
    /^200/,
  ],
  ['deep brackets', '/unknown', () => `a${'[a]'.repeat(300_000)}=1`, FORM, /too_deep/],
  ['deep XML', '/unknown', () => nested('<a>', '', '</a>', 140_000), XML, /^400.*too deeply/],
  ['a flood of errors', '/ints', () => list(300_000, () => '""'), undefined, /"truncated":true/],
  [
    'a flood of unknown keys',
    '/strict',
    () => `{${times(80_000, (n) => `"k${n}":1`).join()}}`,
    undefined,
    /"truncated":true/,
  ],
  ['a huge key', '/strict', () => `{"${'k'.repeat(1_000_000)}":1}`, undefined, /"field":"k{99}…"/],
  [
    'too many query parameters',
    `/unknown?${'a&'.repeat(1001)}`,
    () => '{}',
    undefined,
    /^400.*1000 parameters/,
  ],
  ['too many form fields', '/unknown', () => 'a&'.repeat(500_000), FORM, /^413.*1000 fields/],
  [
    'huge indexes',
    '/unknown',
    () => times(1000, (n) => `a${n}[4294967294]=1`).join('&'),
    FORM,
    /^200/,
  ],
  [
    'sparse indexes at every level',
    '/unknown',
    () => times(1000, (n) => `a${n}${'[1000]'.repeat(60)}=1`).join('&'),
    FORM,
    /^200/,
  ],
  ['sparse keys in JSON', '/records', () => list(90_000, () => '{"1000":1}'), undefined, /^200/],
  ['a long comma list', '/csv', () => `a=${'1,'.repeat(500_000)}1`, FORM, /^200/],
  ['many unique items', '/unique', () => list(70_000, (n) => `{"id":${n}}`), undefined, /^200/],
  [
    'a deep recursive union',
    '/tree',
    () => nested('{"b":1,"kids":[', '{}', ']}', 31),
    undefined,
    /^200/,
  ],
  [
    'a deep recursive union that fails',
    '/tree',
    () => nested('{"kids":[', '{"c":1}', ']}', 31),
    undefined,
    /"union"/,
  ],
  [
    'a wide recursive union',
    '/tree',
    () => `{"b":1,"kids":${list(340_000, () => '{}')}}`,
    undefined,
    /^200/,
  ],
  [
    'a wide recursive union that fails',
    '/lists',
    () => list(3400, () => list(99, () => '[]')),
    undefined,
    /^200/,
  ],
  ['wide XML', '/unknown', () => `<a>${'<b/>'.repeat(250_000)}</a>`, XML, /^200/],
  [
    'XML with many attributes',
    '/unknown',
    () => `<a ${times(90_000, (n) => `a${n}=""`).join(' ')}/>`,
    XML,
    /^(?:200|400)/,
  ],
  [
    'XML with a tag of spaces',
    '/unknown',
    () => `<a${' '.repeat(1_000_000)}/>`,
    XML,
    /^(?:200|400)/,
  ],
  ['XML with comments that never end', '/unknown', () => '<!--'.repeat(250_000), XML, /^400/],
])('%s is answered in 128 MB', async (_, path, body, type, answer) => {
  expect(await send(path, body(), type)).toMatch(answer);
});

test.each([
  ['/echo', (ids) => ids],
  ['/json', (ids) => `{"ids":${ids}}`],
])('the most exponents that pass are written back by %s in 128 MB', async (path, wrap) => {
  const response = await fetch(url + path, {
    method: 'POST',
    body: wrap(list(25_000, () => '1e400')),
    headers: { 'content-type': 'application/json' },
  });
  const written = wrap(list(25_000, () => `"${10n ** 400n}"`));
  expect((await response.text()) === written).toBe(true);
});

const [ID, MUCH] = ['an-id-of-some-length', 'x'.repeat(900_000)];
const header = `Content-Type: application/${ID}\r\nX-More: ${MUCH.slice(0, 70_000)}`;

test.each([
  ['JSON', JSON.stringify({ id: ID, more: MUCH }), undefined],
  ['trimmed JSON', JSON.stringify({ name: ID.padEnd(900_000) }), undefined],
  ['a form', `id=${ID}&more=${MUCH}`, FORM],
  ['a list with commas', `ids=${ID},${MUCH}`, FORM],
  ['an element of XML', `<a><id><![CDATA[${ID}]]></id><more>${MUCH}</more></a>`, XML],
  ['an attribute of XML', `<a id="${ID}" more="${MUCH}"/>`, XML],
  ["a file's name and type", `${file('file', ID, '1', `a/${ID}\r\n${header}`)}--b--`, MULTIPART],
])('a string from %s does not keep its body alive', async (_, body, type) => {
  const memory = async () => Number((await send('/memory')).slice(4));
  const keep = async (count) => {
    for (let n = 0; n < count; n++) expect(await send('/keeping', body, type)).toContain(ID);
    return memory();
  };
  const before = await keep(5);
  const count = Math.ceil(15_000_000 / body.length);
  expect((await keep(count)) - before).toBeLessThan(5_000_000);
});

test('a gzip bomb is stopped at the limit', async () => {
  const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(1_000_000, 32))));
  expect(await send('/unknown', bomb, undefined, { 'content-encoding': 'gzip' })).toMatch(/^413/);
});

// Some formats test the length first, so only a short text reaches their pattern.
test.each([60, 240, 250_000])('no format backtracks on a near miss of %i', async (length) => {
  for (const text of nearMisses) {
    const form = new URLSearchParams({ a: text.slice(0, length) + text.slice(-2) });
    expect(await send('/scalar', form.toString(), FORM)).toMatch(/^422/);
  }
});
