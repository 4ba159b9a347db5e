import { validate as validateDocument } from '@readme/openapi-parser';
import express from 'express';
import fc from 'fast-check';
import { DefinitionError, Problem, response, Struct, t } from 'structgate';
import { docs, openapi, validate } from 'structgate/express';
import request from 'supertest';
import { z } from 'zod';
import { holds } from '../support/properties';

const info = { title: 'Shop', version: '1' };
const STABLE = { stableNames: true };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

const takes = (body, options = {}) => validate({ body }, options);
const gives = (schema) => validate({}, { responses: { 200: schema } });

/** Each guard gets a path of its own, which is its key. */
function documentOf(guards, options = {}) {
  const app = express();
  for (const [path, guard] of guards instanceof Map ? guards : Object.entries(guards)) {
    app.post(`/${path}`, guard, () => undefined);
  }
  return openapi(app, { info, ...options });
}

const schemasOf = (guards, options?) => documentOf(guards, options).components.schemas;
const namesOf = (guards, options?) =>
  Object.keys(schemasOf(guards, options)).filter((name) => name !== 'Problem');

const Role = t.enum(['member', 'admin']).named('Role');
class Address extends Struct({ zipCode: t.string().default('') }) {}
class User extends Struct({ role: Role, home: Address, pin: t.string().secret() }) {}
const Page = (item) => t.object({ items: t.array(item) }, { name: `${item.name}Page` });

describe('named', () => {
  const fieldsOf = (fields) => t.object(fields).toJSONSchema();
  const local = { $ref: '#/$defs/Name' };
  const Name = t.string().min(1).describe('A name').named('Name');

  test.each([
    [Name, local],
    [Name.optional().alias('a'), local],
    [Name.nullable(), { anyOf: [local, { type: 'null' }] }],
    [Name.max(5).default('x'), { ...local, maxLength: 5, default: 'x' }],
    [Name.describe('Its own').secret(), { ...local, description: 'Its own', writeOnly: true }],
  ])('what is added to a named type stands beside the reference (%#)', (a, expected) => {
    const { properties, $defs } = fieldsOf({ a, b: Name });
    expect([properties.a, $defs]).toEqual([
      expected,
      { Name: { type: 'string', minLength: 1, description: 'A name' } },
    ]);
  });

  test.each([
    t.array(t.int()).min(1),
    t.union([t.int(), t.null()]),
    t.object({ n: t.int().optional() }).atLeastOne(),
    t.struct(Address),
    t.datetime().nullable(),
    t.record(t.string(), t.int()),
  ])('any type is a component as it is described alone (%#)', (type) => {
    expect({
      $schema: expect.any(String),
      ...fieldsOf({ a: type.named('Name') }).$defs.Name,
    }).toEqual(type.toJSONSchema());
  });

  test.each([{}, STABLE])('one type may have two names, with %j', (options) => {
    const id = t.string();
    const { a, b } = documentOf(
      [gives(t.object({ a: id.named('A'), b: id.named('B') }).named('Both'))],
      options,
    ).components.schemas.Both.properties;
    expect([a, b]).toEqual([ref('A'), ref('B')]);
    expect(namesOf([gives(id.named('A')), gives(id.named('B'))], options)).toEqual(['A', 'B']);
  });

  test('it changes nothing that is read', () => {
    expect([Role.optional().parse(undefined), Role.safeParse('x').ok]).toEqual([undefined, false]);
  });

  test('a change to the base type goes into the component', () => {
    const level = t.enum({ Low: 0 }).named('Name').byName();
    expect(fieldsOf({ level }).$defs.Name).toMatchObject({ enum: ['Low'] });
  });

  test('a recursive type has its name, and a deep partial does not', () => {
    const tree = t.array(t.lazy(() => tree)).named('Name');
    expect(fieldsOf({ tree }).$defs).toEqual({ Name: { type: 'array', items: local } });
    const Whole = Struct({ home: t.object({ n: t.int() }).named('Home'), role: Role });
    expect(Object.keys(Whole.partial({ deep: true }).toJSONSchema().$defs)).toEqual(['Role']);
  });

  test('a named key, tag or JSON parameter keeps its description', async () => {
    expect(t.record(Name, t.int()).toJSONSchema().propertyNames).toMatchObject({ minLength: 1 });
    const member = (tag) => t.object({ kind: t.literal(tag).named(`${tag}Kind`) });
    const document = documentOf({
      a: gives(t.union([member('card'), member('cash')]).named('Payment')),
      b: validate({ query: { held: t.json(t.int()).named('Held'), role: Role } }),
    });
    expect(Object.keys(document.components.schemas.Payment.discriminator.mapping)).toEqual([
      'card',
      'cash',
    ]);
    expect(document.paths['/b'].post.parameters).toMatchObject([
      { content: { 'application/json': { schema: { type: 'integer' } } } },
      { schema: ref('Role') },
    ]);
    expect((await validateDocument(document)).valid).toBe(true);
  });

  test('without stableNames, its equal forms are one component', () => {
    const users = () => t.array(t.int()).named('Ids');
    const guards = [
      takes({ role: Role }, { strict: true }),
      gives(Role),
      gives(users()),
      gives(users()),
    ];
    expect(namesOf(guards)).toEqual(['Role', 'Ids']);
  });

  test.each(['', 'a b', 'a/b', 5])('the name %j is a mistake', (name) => {
    expect(() => t.int().named(name)).toThrow(DefinitionError);
  });
});

describe('without stableNames', () => {
  test('the first use keeps the bare name, and a second type of that name gets a number', () => {
    expect(
      namesOf([takes(Address), gives(Address), gives(Page(Address)), gives(Page(Address))]),
    ).toEqual(['Address', 'AddressOutput', 'AddressPage', 'AddressPage2']);
  });

  test('a suffix holds rename only where two forms differ in it', () => {
    class Snake extends Struct({ pageSize: t.int() }, { rename: 'snake' }) {}
    expect(namesOf([takes(Snake), gives(Snake)])).toEqual(['Snake', 'SnakeOutput']);
    const inner = t.object({ pageSize: t.int() }, { name: 'Inner' });
    expect(namesOf([takes(inner), takes(t.object({ inner }, { rename: 'snake' }))])).toEqual([
      'Inner',
      'InnersnakeInput',
    ]);
  });
});

describe('with stableNames', () => {
  test('a response has the bare name, a request Input, and equal schemas are one', async () => {
    const guards = [takes(User, { strict: true }), gives(Page(User)), gives(Page(User))];
    const document = documentOf(guards, STABLE);
    expect(Object.keys(document.components.schemas)).toEqual([
      'Address',
      'AddressInput',
      'Problem',
      'Role',
      'RoleInput',
      'User',
      'UserInput',
      'UserPage',
    ]);
    expect(document).not.toHaveProperty('stableNames');
    expect((await validateDocument(document)).valid).toBe(true);
  });

  test('docs takes it', async () => {
    const app = express();
    app.use(docs(app, { info, ...STABLE })).post('/', takes(Address), () => undefined);
    const { body } = await request(app).get('/docs/openapi.json');
    expect(Object.keys(body.components.schemas)).toEqual(['AddressInput', 'Problem']);
  });

  test('a struct in a strict response is the same component', () => {
    expect(
      namesOf([gives(t.object({ home: Address }, { strict: true })), gives(Address)], STABLE),
    ).toEqual(['Address']);
  });

  const named = (name, fields = {}) => t.object(fields, { name });
  const recursive = (key) => {
    const node = t.object({ [key]: t.lazy(() => node).optional() });
    return node;
  };

  test.each([
    [
      'two types',
      { a: gives(Address), b: gives(named('Address')) },
      /Address, in POST \/a and in POST \/b.*named\(/,
    ],
    [
      'two types in one route',
      { a: gives({ x: Address, y: named('Address') }) },
      /both in POST \/a/,
    ],
    ['a suffix', { a: takes(Address), b: gives(named('AddressInput')) }, /AddressInput/],
    [
      'two forms',
      { a: takes(Address), b: takes(Address, { strict: true }) },
      /AddressInput.*one type.*strict/,
    ],
    [
      'types with no name',
      { a: gives(recursive('a')), b: gives(recursive('b')) },
      /Recursive.*named\(/,
    ],
    ["the library's own", { a: takes(Address), b: gives(named('Problem')) }, /Problem/],
    [
      'an operationId',
      [0, 1].map(() => validate({}, { openapi: { operationId: 'list' } })),
      /POST \/0 and POST \/1.*list/,
    ],
  ])('a clash of %s is an error that says what to name', (_, guards, message) => {
    expect(() => documentOf(guards, STABLE)).toThrow(message);
    expect(() => documentOf(guards, STABLE)).toThrow(DefinitionError);
  });

  test('a recursion that has a name needs no other', () => {
    const menu = t.lazy(() => t.object({ items: t.array(menu) })).named('Menu');
    class Part extends Struct({ parts: t.lazy(() => t.array(Part)) }) {}
    expect(namesOf([gives(menu), gives(Part)], STABLE)).toEqual(['Menu', 'Part']);
    expect(namesOf([gives(recursive('a').named('A'))], STABLE)).toEqual(['A', 'Recursive']);
  });

  test('the number of an operationId depends on its route alone', () => {
    const idWith = (before) => {
      const app = express();
      for (const path of before) app.get(path, validate({}), () => undefined);
      app.get('/a{/:id}', validate({}, { openapi: { operationId: 'show' } }), () => undefined);
      return openapi(app, { info, ...STABLE }).paths['/a/{id}'].get.operationId;
    };
    expect([idWith([]), idWith(['/a'])]).toEqual(['show2', 'show2']);
  });

  test('the advice works', () => {
    const strict = takes(t.struct(Address).named('StrictAddress'), { strict: true });
    expect(namesOf([takes(Address), strict], STABLE)).toEqual([
      'AddressInput',
      'StrictAddressInput',
    ]);
  });

  test("a clash with the app's own component is an error too", () => {
    const components = { schemas: { Address: { type: 'string' } } };
    expect(() => documentOf([gives(Address)], { ...STABLE, components })).toThrow(
      /in the option components/,
    );
  });

  test('however routes are shuffled, added and removed, no name changes its meaning', () => {
    class Tree extends Struct({
      kids: t.array(t.lazy(() => Tree)),
      owner: t.struct(User).optional(),
    }) {}
    class Snake extends Struct(
      { pageSize: t.int().default(1), home: Address },
      { rename: 'snake', strict: false },
    ) {}
    const payment = () =>
      t.union(['card', 'cash'].map((kind) => t.object({ kind: t.literal(kind) })));
    const Tag = z.object({ n: z.int().default(1) }).meta({ id: 'Tag' });
    const types = [
      User,
      Address,
      Role,
      Tree,
      Snake,
      Page(User),
      Page(User),
      payment(),
      payment(),
      t.array(User).named('Users'),
      z.array(Tag),
    ];
    const pool = [
      ...types.flatMap((type) => [
        takes(type),
        gives(type),
        validate({ body: type }, { responses: { 201: type, 409: Problem } }),
      ]),
      validate({ query: { role: Role, home: Address } }),
      gives(response(User, { type: 'application/x-ndjson' })),
      gives(t.object({ user: User }, { strict: true })),
    ];
    const all = documentOf(pool, STABLE);
    holds(
      fc.property(fc.shuffledSubarray([...pool.entries()]), (routes) => {
        const { paths, components } = documentOf(new Map(routes), STABLE);
        for (const [path, item] of Object.entries(paths)) expect(item).toEqual(all.paths[path]);
        for (const [name, schema] of Object.entries(components.schemas)) {
          expect(schema).toEqual(all.components.schemas[name]);
        }
        const used = JSON.stringify([paths, components]).match(/(?<=#\/components\/schemas\/)\w+/g);
        expect(new Set(used)).toEqual(new Set(Object.keys(components.schemas)));
      }),
      100,
    );
  });
});
