import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { toObject } from 'structgate';
import { generator, object } from '../../../support/documents';
import { typeErrors } from '../../../support/scratch';

const { from, written } = generator();
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const closed = { additionalProperties: false };
const ab = { a: integer, b: integer };
const DRAFT_07 = 'http://json-schema.org/draft-07/schema#';

// prettier-ignore
const VALUES = [
  null, true, 0, 1, 2, 3, -1, 1.5, 2 ** 31, '', 'a', 'b', 'ab', 'a/b', '🙂', 'a@b.de', '2024-02-30', '2024-02-29',
  [], [1], [1, 1], [1, 2], [1, 'a'], ['a'], [1, 'a', 2], [[]], [[1]],
  {}, { a: 1 }, { a: 'a' }, { a: null }, { b: 1 }, { a: 1, b: 1 }, { a: 1, b: 'a' }, { a: 1, c: 1 }, { c: 1 },
  { a: {} }, { a: { c: 1 } }, { a: { a: {} } }, { a: { a: 1 } }, { a: { b: 1 } }, { equals: 1 }, { equals: 'a' },
];

function verdictsOf(schema) {
  const Ajv = schema.$schema === DRAFT_07 ? Ajv07 : Ajv2020;
  const theirs = addFormats(new Ajv({ strict: false, logger: false })).compile(schema);
  const { schemas, said } = from({ title: 'Root', ...schema });
  const takenBy = (test) => VALUES.filter((value) => test(value));
  return {
    said,
    valid: takenBy(theirs),
    taken: takenBy((value) => schemas.Root.safeParse(value).ok),
  };
}

test.each([
  { type: 'string', minLength: 1, maxLength: 1 },
  { type: 'string', pattern: '^.$' },
  { type: 'string', pattern: '^a/b$|^\\p{Emoji}$' },
  { type: 'string', format: 'date' },
  { type: ['string', 'null'], format: 'email' },
  { type: 'integer', format: 'int32', exclusiveMinimum: 0, minimum: -5 },
  { type: 'number', multipleOf: 1.5, maximum: 3, exclusiveMaximum: 3 },
  { type: ['integer', 'string', 'boolean'], minimum: 2, minLength: 2 },
  { type: 'string', nullable: true },
  { type: 'null' },
  { enum: ['a', 1, true, null] },
  { type: 'string', enum: ['a', 'ab', 1, null], maxLength: 1 },
  { const: null },
  { enum: [1, 2, 3], not: { const: 2 } },
  { type: 'string', not: { enum: ['a', 'b'] } },
  { type: 'integer', oneOf: [{ const: 1 }, { const: 2 }], enum: [2, 3] },
  {
    allOf: [
      { type: 'number', minimum: 1 },
      { type: 'integer', maximum: 2 },
    ],
  },
  { anyOf: [string, {}] },
  { type: 'array' },
  { type: 'array', items: integer, minItems: 1, uniqueItems: true },
  { type: 'array', prefixItems: [integer, string], items: false, minItems: 1 },
  { type: 'array', prefixItems: [integer, string, string], maxItems: 2 },
  { type: 'array', items: false },
  { $schema: DRAFT_07, type: 'array', items: [integer, string], additionalItems: false },
  { type: 'array', items: { $ref: '#' } },
  { type: 'object' },
  { type: 'object', ...closed },
  { type: 'object', additionalProperties: integer, minProperties: 1, maxProperties: 1 },
  { type: 'object', propertyNames: { enum: ['a', 'b'] } },
  { type: 'object', patternProperties: { '^[ab]$': integer }, ...closed },
  object(ab, ['a']),
  object(ab, [], { ...closed, minProperties: 1, maxProperties: 1 }),
  object({ a: integer }, ['b'], { additionalProperties: string }),
  object({ a: false, b: true }),
  object({ equals: integer }, ['equals']),
  object({ a: object({ b: integer }) }, [], closed),
  object({ a: ref('Open') }, [], { ...closed, $defs: { Open: object({ b: integer }) } }),
  object(ab, [], { oneOf: [{ required: ['a'] }, { required: ['b'] }] }),
  object({ ...ab, c: integer }, [], { anyOf: [{ required: ['a', 'b'] }, { required: ['c'] }] }),
  object(ab, [], { not: { required: ['a', 'b'] } }),
  object(ab, [], { dependentRequired: { a: ['b'] } }),
  { allOf: [object({ a: integer }, ['a']), object({ b: integer })], unevaluatedProperties: false },
  { allOf: [ref('A'), { required: ['b'] }], $defs: { A: object(ab) } },
  { type: 'object', allOf: [ref('A')], $defs: { A: { ...object(ab), type: ['object', 'null'] } } },
  object({ a: { allOf: [{ $ref: '#' }, { properties: { b: string } }] } }),
  object({ a: { anyOf: [{ $ref: '#' }, { type: 'null' }, integer] } }),
  { $ref: '#named', $defs: { A: { $anchor: 'named', ...integer } } },
  {
    $id: 'https://example.com/root',
    $ref: 'a',
    $defs: { A: { $id: 'a', type: 'array', items: ref('B'), $defs: { B: integer } } },
  },
  { $ref: '#/$defs/a~1b%20c/properties/a', $defs: { 'a/b c': object(ab) } },
])('%j gives the verdicts of Ajv, with no warning', (schema) => {
  const { said, valid, taken } = verdictsOf(schema);
  expect([taken, said]).toEqual([valid, []]);
});

test.each([
  [{ oneOf: [integer, { type: 'number' }] }, '#/oneOf: a value that fits several'],
  [
    { anyOf: [object({ a: integer }, ['a']), object({ b: integer }, ['b'])] },
    '#/anyOf: a value that has the keys',
  ],
  [{ type: 'array', items: object(ab), uniqueItems: true }, '#/uniqueItems: items are compared'],
  [{ type: 'string', format: 'regex' }, '#/format: the format regex is not checked'],
  [{ type: 'string', not: { minLength: 1 } }, '#/not: not is not checked'],
  [{ type: 'array', contains: string }, '#/contains: contains is not checked'],
  [{ type: 'array', prefixItems: [integer], items: string }, '#: more items may follow'],
  [{ enum: [[1], { a: 1 }] }, '#: an object or a list in enum'],
  [object(ab, [], { minProperties: 1 }), '#/minProperties: minProperties is not checked'],
  [object(ab, [], { propertyNames: { const: 'a' } }), '#/propertyNames: propertyNames is not'],
  [
    object({ a: integer }, [], { patternProperties: { b: string }, ...closed }),
    '#/patternProperties: which key',
  ],
  [
    object(ab, [], { dependentSchemas: { a: { required: ['c'] } } }),
    '#/dependentSchemas/a: a dependent schema',
  ],
  [
    object({ a: { ...integer, default: 1 }, b: integer }, [], { dependentRequired: { a: ['b'] } }),
    '#/dependentRequired/a: this rule',
  ],
  [
    { allOf: [object({ a: integer }, [], closed), object({ b: integer })] },
    '#/allOf/0/additionalProperties: this would reject',
  ],
  [{ type: 'integer', minimum: 2, maximum: 1 }, '#: no value fits'],
  [
    { $schema: DRAFT_07, $ref: '#/definitions/A', minimum: 2, definitions: { A: integer } },
    '#: in this version',
  ],
  [
    {
      allOf: [1, 2, 3].map((n) => ({
        type: 'integer',
        anyOf: [1, 2, 3, 4, 5].map((k) => ({ multipleOf: n * k + 1 })),
      })),
    },
    '#/allOf/2/anyOf: with the other choices',
  ],
])('%j rejects nothing that is valid, and has the warning %j', (schema, warning) => {
  const { said, valid, taken } = verdictsOf(schema);
  expect(taken).toEqual(expect.arrayContaining(valid));
  expect(said).toEqual([expect.stringContaining(warning)]);
});

test('a schema without a type is read by its keywords, with a warning', () => {
  const { schemas, said } = from({ title: 'Root', properties: ab });
  expect([schemas.Root.safeParse({ a: 1 }).ok, schemas.Root.safeParse(1).ok]).toEqual([
    true,
    false,
  ]);
  expect(said).toEqual(['#: this schema has no type, and is read as object']);
});

test.each([
  ['^\\_$', '_', []],
  ['(?i)a', 'b', ['#/pattern: this pattern is not valid in JavaScript, and is not checked']],
  ['\\Aa\\z', 'a', ['#/pattern: this pattern is not valid in JavaScript, and is not checked']],
  [`^${'(Mon, Tue). (Wed)|'.repeat(9)}a$`, 'a', []],
])('the pattern %s takes %j', (pattern, value, warnings) => {
  const { schemas, said } = from({ title: 'Root', type: 'string', pattern });
  expect([schemas.Root.parse(value), said]).toEqual([value, warnings]);
});

test('the keys that only a condition declares are kept', () => {
  const { schemas, said } = from({
    title: 'Root',
    ...object({ a: integer }),
    if: { required: ['a'] },
    then: { properties: { b: string } },
  });
  expect(toObject(schemas.Root.parse({ a: 1, b: 'a', c: 1 }))).toEqual({ a: 1, b: 'a' });
  expect(said).toEqual(['#/if: if is not checked']);
});

test.each([
  [{ type: 'integer', minimum: 1 }, 1, 0],
  [{ type: 'string', pattern: '^a' }, 'a', 'b'],
  [{ type: ['string', 'null'] }, null, 1],
  [{ enum: ['a', 'b'] }, 'a', null],
  [{ type: 'array', items: integer, maxItems: 1 }, [1], [1, 2]],
  [{ type: 'array', prefixItems: [integer], items: false, minItems: 1 }, [1], ['a']],
  [{ type: 'object', additionalProperties: integer }, { a: 1 }, { a: 'a' }],
  [ref('A'), { a: 1 }, { b: 1 }],
  [{ type: 'array', items: { $ref: '#' } }, [], [{}]],
])('in %j, the default %j is filled in, and %j is left out', (schema, good, bad) => {
  const $defs = { A: object(ab, ['a']) };
  const properties = { good: { ...schema, default: good }, bad: { ...schema, default: bad } };
  const { schemas, said } = from({ title: 'Root', ...object(properties), $defs });
  expect(toObject(schemas.Root.parse({}))).toEqual({ good });
  expect(said).toEqual([
    expect.stringContaining('#/properties/bad/default: this default does not fit'),
  ]);
});

test('a union is ordered so that no member drops keys, and warns where no order can', () => {
  const $defs = {
    Point: object({ x: integer }, ['x']),
    Labelled: object({ x: integer, label: string }, ['x', 'label']),
    Saved: { anyOf: [ref('Point'), ref('Labelled')] },
    Lost: { anyOf: [object({ a: integer }), object({ b: integer })] },
  };
  const { schemas, text, said } = from({ $defs });
  expect(Object.keys(schemas).sort()).toEqual(Object.keys($defs).sort());
  expect(text).toContain('t.union([Labelled, Point])');
  expect(said).toEqual([
    expect.stringContaining('#/$defs/Lost/anyOf: no order of this union keeps every key'),
  ]);
});

test('all that was generated here compiles', () => {
  expect(typeErrors(written)).toEqual([]);
}, 120_000);
