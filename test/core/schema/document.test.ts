import { DefinitionError, Struct, t } from 'structgate';

const schemaOf = (type, options?) => {
  const schema = type.toJSONSchema(options);
  delete schema.$schema;
  return schema;
};

class Address extends Struct({ city: t.string() }, { description: 'A place' }) {}
class User extends Struct({
  fullName: t
    .string()
    .min(1)
    .min(2)
    .alias('full_name')
    .outputAs('name')
    .describe('Name')
    .example('Ada')
    .deprecated(),
  password: t.string().default('x').secret(),
  since: t.date().default(new Date(0)),
  size: t
    .string()
    .transform((text) => text.length)
    .optional(),
  home: t.struct(Address).nullable(),
}) {}

const $defs = {
  Address: {
    type: 'object',
    description: 'A place',
    properties: { city: { type: 'string' } },
    required: ['city'],
  },
};
const name = {
  type: 'string',
  minLength: 2,
  description: 'Name',
  examples: ['Ada'],
  deprecated: true,
};
const home = { anyOf: [{ $ref: '#/$defs/Address' }, { type: 'null' }] };

test('describes input under wire names', () => {
  expect(User.toJSONSchema()).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      full_name: name,
      password: { type: 'string', writeOnly: true },
      since: { type: 'string', format: 'date', default: '1970-01-01' },
      size: { type: 'string' },
      home,
    },
    required: ['full_name', 'home'],
    $defs,
  });
});

test('describes what toJSON writes', () => {
  expect(schemaOf(User, { io: 'output' })).toEqual({
    type: 'object',
    properties: { name, since: { type: 'string', format: 'date' }, size: {}, home },
    required: ['name', 'since', 'home'],
    $defs,
  });
});

test('keeps apart a struct in two strictnesses, and two structs of one name', () => {
  const Other = Struct({ zip: t.int() }, { name: 'Address' });
  const { $defs: named } = t
    .object({ a: Address, b: t.object({ c: Address }, { strict: true }), d: Other })
    .toJSONSchema();
  expect(Object.keys(named)).toEqual(['Address', 'AddressStrictInput', 'Address2']);
  expect(named.AddressStrictInput.additionalProperties).toBe(false);
});

test('refers to recursive types', () => {
  class Tree extends Struct({ children: t.array(t.lazy(() => Tree)) }) {}
  const list = t.array(t.lazy(() => list));
  expect(Tree.toJSONSchema().$defs.Tree.properties.children.items).toEqual({
    $ref: '#/$defs/Tree',
  });
  expect(list.toJSONSchema().$defs).toEqual({
    Recursive: { type: 'array', items: { $ref: '#/$defs/Recursive' } },
  });
});

test('keeps every pattern, and the keys that a partial rule needs', () => {
  expect(schemaOf(t.string().pattern(/a/).pattern(/b/))).toEqual({
    type: 'string',
    pattern: 'a',
    allOf: [{ pattern: 'b' }],
  });
  const Patch = Struct({ a: t.int(), b: t.int().optional() })
    .check(['a', 'b'], () => true)
    .partial();
  expect(Patch.toJSONSchema().dependentRequired).toEqual({ b: ['a'] });
  expect(Patch.toJSONSchema({ target: 'draft-07' }).dependencies).toEqual({ b: ['a'] });
});

test.each([
  [t.int().nullable().example(1), { type: 'integer', nullable: true, example: 1 }],
  [t.number().gt(0).max(1), { type: 'number', minimum: 0, exclusiveMinimum: true, maximum: 1 }],
  [t.number().min(5).gt(0), { type: 'number', minimum: 5, exclusiveMinimum: false }],
  [t.literal('a'), { type: 'string', enum: ['a'] }],
  [
    t.tuple([t.int()]),
    { type: 'array', items: { anyOf: [{ type: 'integer' }] }, minItems: 1, maxItems: 1 },
  ],
  [
    t.object({ const: t.int().optional() }),
    { type: 'object', properties: { const: { type: 'integer' } } },
  ],
])('speaks OpenAPI 3.0 (%#)', (type, expected) => {
  expect(type.toJSONSchema({ target: 'openapi-3.0' })).toEqual(expected);
});

test('in draft-07, nothing stands beside a reference', () => {
  const { items, definitions } = t
    .array(t.struct(Address).describe('Home'))
    .toJSONSchema({ target: 'draft-07' });
  expect(items).toEqual({ allOf: [{ $ref: '#/definitions/Address' }], description: 'Home' });
  expect(definitions).toEqual($defs);
});

test('a key with a default is needed by no other', () => {
  const Paged = Struct({ a: t.int().optional(), b: t.int().default(1) }).check(
    ['a', 'b'],
    () => true,
  );
  expect(Paged.extend({}).toJSONSchema()).not.toHaveProperty('dependentRequired');
});

test('refuses an unknown target, and gives a copy', () => {
  const type = t.enum(['a']);
  expect(() => type.toJSONSchema({ target: 'draft-04' })).toThrow(DefinitionError);
  type.toJSONSchema().enum.push('b');
  expect(type.toJSONSchema().enum).toEqual(['a']);
});
