import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'structgate/generate';
import { generator, object, openApi, ref } from '../../../support/documents';
import { writeFiles } from '../../../support/scratch';

const { from, scratch } = generator();
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const named = (count, make) => Object.fromEntries(times(count, (n) => [`S${n}`, make(n)]));

test('a $ref to a file below the folder is followed, from where it stands', () => {
  const { schemas } = from(openApi({ Pet: { $ref: 'parts/pet%20file.yaml' } }), 'api.json', {
    'parts/pet file.yaml':
      "{ type: object, properties: { tag: { $ref: '../common.json#/Tag' }, kid: { $ref: '#' } } }",
    'common.json': JSON.stringify({ Tag: { type: 'integer' } }),
  });
  expect(Object.keys(schemas).sort()).toEqual(['Pet', 'Tag']);
  expect(schemas.Pet.safeParse({ kid: { tag: 'a' } }).issues).toMatchObject([
    { path: ['kid', 'tag'] },
  ]);
});

describe('a $ref cannot leave the folder', () => {
  const [outside] = writeFiles(scratch, { 'outside.json': '{"type":"string"}' });

  test.each([
    '../outside.json',
    '%2e%2e/outside.json',
    '..%2foutside.json',
    '..\\outside.json',
    'parts/../../missing.json',
    outside,
    `file://${outside}`,
    'http://127.0.0.1:1/schema.json',
    '//127.0.0.1/schema.json',
    '.env',
  ])('by %s', ($ref) => {
    expect(() => from(openApi({ A: { $ref } }))).toThrow(
      /is not a JSON or YAML file below the document's folder/,
    );
  });

  test('by a link', () => {
    const [input] = writeFiles(scratch, { 'linked/api.json': '{"$ref":"link.json"}' });
    symlinkSync(outside, join(scratch, 'linked/link.json'));
    expect(() => generate(input)).toThrow(/below the document's folder/);
  });
});

test('a byte-order mark, CRLF, anchors, and bare statuses and dates give what clean JSON does', () => {
  const day = { type: 'string', format: 'date', default: '2024-01-02', description: 'One\ntwo' };
  const clean = openApi(
    {
      A: object({
        from: day,
        to: { ...day, enum: ['2024-01-02'] },
        answer: { enum: ['yes', 'no'] },
      }),
    },
    { '/': { get: { responses: { 200: { description: 'a' } } } } },
    '3.0.0',
  );
  const yaml = `\ufeffopenapi: 3.0
paths: { /: { get: { responses: { 200: { description: a } } } } }
components:
  schemas:
    A:
      type: object
      properties:
        from: &day
          type: string
          format: date
          default: 2024-01-02
          description: |
            One
            two
        to: { <<: *day, enum: [2024-01-02] }
        answer: { enum: [yes, no] }
`.replaceAll('\n', '\r\n');
  const expected = from(clean).text;
  expect(from(yaml, 'api.yml').text.replaceAll('api.yml', 'api.json')).toBe(expected);
  expect(from(`\ufeff${JSON.stringify(clean)}`).text).toBe(expected);
});

const laughs = times(12, (n) => `a${n + 1}: &a${n + 1} [${times(9, () => `*a${n}`).join()}]`);
const merges = times(30, (n) => `a${n + 1}: &a${n + 1} { <<: [*a${n}, *a${n}] }`);
const doubling = (n) => ({ allOf: [ref(`S${n + 1}`), { required: ['c'] }] });

test.each([
  ['json', '{\n"openapi": }', /api\.json is not valid JSON at line 2, column 12/],
  [
    'json',
    '{"type":"string",\n"type":"integer"}',
    /api\.json:2: this key stands twice \(#\/type\)/,
  ],
  ['json', '{"name":"a"}', /neither an OpenAPI document/],
  ['json', '{"swagger":"2.0"}', /Swagger 2\.0\. Convert it .* swagger2openapi/],
  ['json', '{"openapi":"4.0.0"}', /only OpenAPI 3\.0 and 3\.1/],
  ['json', `${'['.repeat(100_000)}${']'.repeat(100_000)}`, /nested more than 256 levels/],
  ['yaml', `${'['.repeat(20_000)}${']'.repeat(20_000)}`, /256 levels/],
  ['yaml', '', /neither an OpenAPI document/],
  ['yaml', 'a: 1\nb: [\n', /api\.yaml:3: /],
  ['yaml', 'a: 1\n---\nb: 1', /several documents/],
  ['yaml', 'a: *b', /api\.yaml:1: the alias \*b has no anchor/],
  ['yaml', 'a: &a [*a]', /stands inside its own anchor/],
  ['yaml', '[a]: 1', /a key must be a string/],
  ['yaml', 'a: { <<: 1 }', /<< must merge objects/],
  ['yaml', ['a0: &a0 a', ...laughs].join('\n'), /aliases expand to more than 500000 values/],
  ['yaml', ['a0: &a0 { a: 1 }', ...merges].join('\n'), /aliases expand to more than 500000 values/],
  [
    'yaml',
    'type: string\nminLength: many',
    /api\.yaml:2: minLength must be a number \(#\/minLength\)/,
  ],
  ['json', { type: 'text' }, /type must be one of .* \(#\/type\)/],
  ['json', { type: 'array', minItems: -1 }, /minItems must be a whole number/],
  ['json', { type: 'number', multipleOf: 0 }, /multipleOf must be greater than 0/],
  [
    'json',
    object({ a: 'string' }),
    /a schema must be an object, true or false \(#\/properties\/a\)/,
  ],
  ['json', { $ref: 5 }, /\$ref must be a string/],
  ['json', { $ref: 'none.json' }, /the file none\.json does not exist/],
  [
    'json',
    openApi({ A: ref('constructor') }),
    /points at nothing \(#\/components\/schemas\/A\/\$ref\)/,
  ],
  ['json', openApi({ A: ref('B'), B: { allOf: [ref('A')] } }), /refers to itself/],
  ['json', openApi({ A: { anyOf: [ref('A'), { type: 'string' }] } }), /refers to itself/],
  ['json', openApi({ A: { oneOf: [ref('B')] }, B: { anyOf: [ref('A'), {}] } }), /refers to itself/],
  ['json', openApi({}, { '/a': { $ref: '#/paths/~1a' } }), /references go in a circle/],
  [
    'json',
    openApi({}, { '/a': { get: { parameters: [{ name: 'a', in: 'body' }] } } }),
    /in must be path/,
  ],
  ['json', openApi({}, { '/a': { get: { responses: { ok: {} } } } }), /must be a status/],
  ['json', openApi({ ...named(300, (n) => ref(`S${n + 1}`)), S300: {} }), /more than 256 levels/],
  [
    'json',
    openApi({ ...named(200, (n) => object({ a: doubling(n) })), S200: {} }),
    /more than 100 levels/,
  ],
  [
    'json',
    openApi({ ...named(40, (n) => object({ a: doubling(n), b: doubling(n) })), S40: object({}) }),
    /expand to more than \d+ others/,
  ],
  [
    'json',
    { anyOf: times(1001, (n) => ({ type: 'integer', minimum: n })) },
    /more than 1000 members/,
  ],
  [
    'json',
    object({ a: { type: 'string', pattern: '^(a+)+$', default: `${'a'.repeat(60)}!` } }),
    /a pattern needs more than 1000 ms/,
  ],
])(
  'a broken %s document is an error, and nothing is written (%#)',
  (extension, document, error) => {
    const text = typeof document === 'string' ? document : JSON.stringify(document);
    const [input] = writeFiles(scratch, { [`broken/api.${extension}`]: text });
    expect(() => generate(input)).toThrow(error);
    expect(existsSync(join(scratch, 'broken/schemas.ts'))).toBe(false);
  },
);

test('a chain of thousands of schemas is no limit', () => {
  const { schemas } = from(
    openApi({ ...named(3000, (n) => object({ next: ref(`S${n + 1}`) })), S3000: {} }),
  );
  expect(schemas.S2999.safeParse({ next: 1 }).ok).toBe(true);
});
