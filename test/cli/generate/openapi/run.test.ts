import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { encode, toObject } from 'structgate';
import { generator, json, object, openApi, ref } from '../../../support/documents';
import { errorsOf, frameworks } from '../../../support/frameworks';
import { typeErrors } from '../../../support/scratch';

const { from, written } = generator();
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const integers = { type: 'array', items: integer };
const binary = { type: 'string', format: 'binary' };
const ok = { responses: { 204: { description: '' } } };

function operationOf(operation, path = '/', schemas = {}) {
  const { operations, said } = from(
    openApi(schemas, { [path]: { post: { operationId: 'it', ...ok, ...operation } } }),
  );
  return { ...operations.it, said };
}

describe('directions', () => {
  const { schemas } = from(
    openApi({
      Id: { ...integer, readOnly: true },
      User: object(
        {
          id: ref('Id'),
          pin: { ...string, writeOnly: true },
          role: { ...string, default: 'guest' },
        },
        ['id', 'pin'],
        { additionalProperties: false },
      ),
      Team: object({ members: { type: 'array', items: ref('User') } }),
      Tag: object({ name: { ...string, default: 'a' } }, ['name']),
    }),
  );

  test('a second struct is made only where they differ, at any depth', () => {
    expect(Object.keys(schemas).sort()).toEqual([
      'Id',
      'Tag',
      'Team',
      'TeamInput',
      'User',
      'UserInput',
    ]);
  });

  test('a request cannot set what is readOnly, and a response never has what is writeOnly', () => {
    const members = [{ id: 1, pin: 'a' }];
    expect(toObject(schemas.TeamInput.parse({ members }))).toEqual({
      members: [{ pin: 'a', role: 'guest' }],
    });
    expect(encode(schemas.Team, { members })).toBe('{"members":[{"id":1}]}');
  });
});

describe('what a member of a union says', () => {
  const User = object({ id: integer, pin: { ...string, writeOnly: true } }, ['id']);

  test.each([
    [{ type: 'null' }],
    [{ enum: [null] }],
    [{ const: null }],
    [ref('Null')],
    [{ anyOf: [{ ...integer, readOnly: true, writeOnly: true }, { type: 'null' }] }],
  ])('of readOnly and writeOnly counts beside %j', (other) => {
    const orNull = (schema) => ({ anyOf: [schema, other] });
    const properties = { role: orNull(ref('Role')), pin: orNull({ ...string, writeOnly: true }) };
    const { schemas } = from(
      openApi({
        Null: { type: 'null' },
        Role: { ...string, readOnly: true },
        A: object(properties),
      }),
    );
    const both = { role: 'admin', pin: '1' };
    expect([toObject(schemas.AInput.parse(both)), encode(schemas.A, both)]).toEqual([
      { pin: '1' },
      '{"role":"admin"}',
    ]);
  });

  test.each([
    [object({ a: { anyOf: [ref('User'), {}] } })],
    [{ type: 'object', if: {}, then: { properties: { a: ref('User') } } }],
  ])('still filters beside one that takes all: %j', (A) => {
    const { schemas, said } = from(openApi({ User, A }));
    expect(encode(schemas.A, { a: { id: 1, pin: '1', hash: 'x' } })).toBe('{"a":{"id":1}}');
    expect([schemas.AInput.safeParse({ a: 5 }).ok, said.length]).toEqual([true, 1]);
  });
});

test("a base with a discriminator and no oneOf keeps its subtypes' keys", () => {
  const subtype = (base, properties) => ({ allOf: [ref(base), { properties }] });
  const { schemas, said } = from(
    openApi({
      Pet: object({ kind: string }, ['kind'], { discriminator: { propertyName: 'kind' } }),
      Cat: subtype('Pet', { lives: integer }),
      Dog: subtype('Pet', { tricks: integer }),
      Lion: subtype('Cat', { pride: ref('Pet') }),
    }),
  );
  const keysOf = (name) => Object.keys(schemas[name].fields).join();
  expect(['Pet', 'Cat', 'Dog'].map(keysOf)).toEqual([
    'kind,lives,tricks,pride',
    'kind,lives,pride',
    'kind,tricks',
  ]);
  expect(said).toEqual([
    expect.stringContaining("Pet/discriminator: the subtypes' properties are all optional"),
  ]);
});

test('such a base lets nothing in or out that a subtype hides', () => {
  const subtype = (properties) => ({ allOf: [ref('Pet'), { properties }] });
  const { schemas, said } = from(
    openApi({
      Pet: object({ kind: string }, ['kind'], { discriminator: { propertyName: 'kind' } }),
      Owner: object({ id: integer, role: { ...string, readOnly: true }, pet: ref('Pet') }),
      Cat: subtype({
        token: { ...string, writeOnly: true },
        owner: ref('Owner'),
        toy: object({ a: string }),
      }),
      Dog: subtype({ token: string, toy: object({ b: string }) }),
    }),
  );
  const read = (owner) => toObject(schemas.PetInput.parse({ kind: 'Cat', owner }));
  expect(read({ id: 1, role: 'admin' })).toEqual({ kind: 'Cat', owner: { id: 1 } });
  expect(read({ id: 'a', role: 'admin' })).toStrictEqual({ kind: 'Cat' });
  expect(encode(schemas.Pet, { kind: 'Cat', token: 'a', owner: { id: '1', hash: 'x' } })).toBe(
    '{"kind":"Cat","owner":{"id":1}}',
  );
  expect(() => encode(schemas.Pet, { kind: 'Cat', owner: { id: 'a', hash: 'x' } })).toThrow(
    'owner.id',
  );
  expect(said).toContainEqual(
    expect.stringContaining('toy: no order of this union keeps every key'),
  );
});

test('an object in a form has a warning, unless it is a deepObject', () => {
  const saidFor = (encoding) => {
    const form = { schema: object({ a: object({ b: integer }) }), encoding };
    return operationOf({ requestBody: { content: { 'application/x-www-form-urlencoded': form } } })
      .said;
  };
  expect([saidFor({}), saidFor({ a: { style: 'deepObject' } })]).toEqual([
    [expect.stringContaining('an object in a form')],
    [],
  ]);
});

test('unions that share their members are walked once', () => {
  const both = (n) => ({ anyOf: [ref(`A${n}`), ref(`B${n}`)] });
  const levels = Array.from({ length: 40 }, (_, n) =>
    ['A', 'B'].map((name) => [`${name}${n}`, both(n + 1)]),
  );
  const schemas = { ...Object.fromEntries(levels.flat()), A40: string, B40: integer };
  const parameters = [{ name: 'a', in: 'query', schema: { ...ref('A0'), default: true } }];
  const { said } = operationOf({ parameters, requestBody: json(ref('A0')) }, '/', schemas);
  expect(said).toEqual([expect.stringContaining('this default does not fit')]);
});

test('OpenAPI 3.0 has nullable, and flags for exclusive bounds', () => {
  const count = {
    type: 'number',
    minimum: 0,
    exclusiveMinimum: true,
    maximum: 1,
    exclusiveMaximum: false,
  };
  const properties = {
    a: { ...ref('Count'), nullable: true },
    b: { allOf: [ref('Count')], deprecated: true },
  };
  const { text, said } = from(
    openApi({ Count: count, A: object(properties, ['a', 'b']) }, {}, '3.0.3'),
  );
  expect(text).toContain('const Count = t.number().gt(0).max(1);');
  expect([text, said]).toEqual([
    expect.stringContaining('  a: Count.nullable(),\n  b: Count.deprecated(),'),
    [],
  ]);
});

test('a discriminator picks among subtypes that look alike, also where their base lists them', () => {
  const subtype = (properties) => ({ allOf: [ref('Pet'), { properties }] });
  const { schemas, said } = from(
    openApi({
      Pet: object({ kind: string }, ['kind'], {
        oneOf: [ref('Cat'), ref('Dog')],
        discriminator: { propertyName: 'kind', mapping: { hound: '#/components/schemas/Dog' } },
      }),
      Cat: subtype({ lives: integer }),
      Dog: subtype({ tricks: integer }),
    }),
  );
  expect([schemas.Pet.parse({ kind: 'hound', tricks: 1 }), said]).toEqual([
    { kind: 'hound', tricks: 1 },
    [],
  ]);
  expect(schemas.Pet.safeParse({ kind: 'Cat', lives: 'a' }).issues).toMatchObject([
    { path: ['lives'] },
  ]);
});

test("names are the document's, unless the code cannot have them", () => {
  const get = (operationId?) => ({ get: { operationId, responses: { 200: json(ref('user')) } } });
  const names = ['pet-tag', 'PetTag', 'user', 'string', 'Struct', '404', 'v2.Error', '../..'];
  const { schemas, operations } = from(
    openApi(Object.fromEntries(names.map((name) => [name, object({ a: integer })])), {
      '/a': get('user'),
      '/b': get('repos/list-all'),
      '/c': get('delete'),
      '/d': get('user'),
      '/e-f/{id}': get(),
    }),
  );
  expect(Object.keys(schemas).sort()).toEqual(
    [
      'PetTag2',
      'PetTag',
      'user',
      'StringSchema',
      'StructSchema',
      'Schema404',
      'V2Error',
      'Schema',
    ].sort(),
  );
  expect(Object.keys(operations).sort()).toEqual([
    'deleteOperation',
    'getEFById',
    'reposListAll',
    'user',
    'user2',
  ]);
  expect(operations.user.options.responses[200]).toBe(schemas.user);
});

test.each(['/{a}{b}', '/{a}b', '/{a}/{a}', 'a'])(
  'the path %s is left out, with an error',
  (path) => {
    const { operations, errors } = from(openApi({}, { [path]: { get: ok }, '/': { get: ok } }));
    expect(errors).toMatchObject([{ message: expect.stringContaining('is left out') }]);
    expect(Object.values(operations)).toMatchObject([{ path: '/' }]);
  },
);

test('a fragment stays only where it keeps two operations apart', () => {
  const { operations } = from(
    openApi({}, { '/a': { get: ok }, '/a#b': { get: ok, put: ok }, '/c?d={d}': { get: ok } }),
  );
  expect(
    Object.values(operations)
      .map(({ method, path }) => `${method} ${path}`)
      .sort(),
  ).toEqual(['get /a', 'get /a#b', 'get /c', 'put /a']);
});

describe.each(frameworks)('on $name', ({ validate, serve }) => {
  function mounted(...args) {
    const { path, sources, options } = operationOf(...args);
    return serve([validate(sources, options)], { path });
  }
  const required = (content) => ({ requestBody: { required: true, content } });

  test.each([
    ['/{id}', {}, integers, '/1,2', [1, 2]],
    ['/{id}', { style: 'label' }, integer, '/.1', 1],
    ['/{id}', { style: 'label', explode: true }, integers, '/.1.2', [1, 2]],
    ['/{id}', { style: 'matrix' }, integers, '/;id=1,2', [1, 2]],
    ['/{id}', { style: 'matrix', explode: true }, integers, '/;id=1;id=2', [1, 2]],
    ['/a b/$x(y)/{id}:cancel', {}, integer, '/a%20b/$x(y)/1:cancel', 1],
    ['/{id}.json', {}, integer, '/1.json', 1],
    ['/', {}, integers, '/?id=1&id=2', [1, 2]],
    ['/', { explode: false }, ref('Ids'), '/?id=1,2', [1, 2]],
    ['/', { style: 'spaceDelimited' }, integers, '/?id=1%202', [1, 2]],
    ['/', { style: 'pipeDelimited' }, { ...integers, default: [3] }, '/?id=1|2', [1, 2]],
    ['/', { style: 'pipeDelimited' }, { ...integers, default: [3] }, '/', [3]],
    ['/', { style: 'pipeDelimited' }, { ...integers, default: [3] }, '/?id=', [3]],
    ['/', { style: 'deepObject' }, object({ a: integer }), '/?id[a]=1', { a: 1 }],
    ['/', {}, object({ id: integer, b: integer }, ['b']), '/?id=1', 1],
    ['/', {}, { type: 'object', additionalProperties: integer }, '/?id=1', 1],
    ['/', { explode: false }, object({ a: integer }), '/?id=a,1', 'a,1'],
    ['/', json(object({ a: integer })), undefined, '/?id={"a":1}', { a: 1 }],
  ])('%s with %j and %j reads %s', async (path, style, schema, url, value) => {
    const place = path === '/' ? 'query' : 'path';
    const app = mounted({ parameters: [{ name: 'id', in: place, schema, ...style }] }, path, {
      Ids: integers,
    });
    await app.http.post(url).expect(204);
    expect(Object.values(app.dto())[0].id).toEqual(value);
  });

  test('any name of a param works, and headers and cookies are read', async () => {
    const parameters = [
      { name: 'user-id', in: 'path', schema: integer },
      { name: 'X-Ids', in: 'header', required: true, schema: integers },
      { name: 'Authorization', in: 'header', required: true, schema: string },
      { name: 'seen', in: 'cookie', explode: false, schema: integers },
    ];
    const app = mounted({ parameters }, '/{user-id}/{other}');
    await app.http.post('/1/a').set({ 'x-ids': '1,2', cookie: 'seen=3,4' }).expect(204);
    expect(app.dto()).toEqual({
      params: { 'user-id': 1, other: 'a' },
      headers: { 'X-Ids': [1, 2] },
      cookies: { seen: [3, 4] },
    });
    expect(errorsOf(await app.http.post('/1/a'))).toEqual(['headers X-Ids required']);
  });

  test('a form has its encoding, and is the only type', async () => {
    const form = {
      schema: ref('Form'),
      encoding: { a: { explode: false }, b: { style: 'pipeDelimited' } },
    };
    const app = mounted(required({ 'application/x-www-form-urlencoded': form }), '/', {
      Form: object({ a: integers, b: integers }),
    });
    await app.http.post('/').type('form').send('a=1,2&b=3|4').expect(204);
    expect(app.dto().body).toEqual({ a: [1, 2], b: [3, 4] });
    await app.http.post('/').send({}).expect(415);
  });

  test('an upload has files, of their media types', async () => {
    const schema = object({ title: string, scans: { type: 'array', items: binary } }, ['scans']);
    const app = mounted(
      required({
        'multipart/form-data': {
          schema,
          encoding: { scans: { contentType: 'image/png, image/gif' } },
        },
      }),
    );
    const send = (name) => app.http.post('/').attach('scans', Buffer.from('a'), name);
    await send('a.png').expect(204);
    expect(app.dto().body.scans).toMatchObject([{ name: 'a.png' }]);
    await send('a.txt').expect(422);
  });

  test('the files that only multipart declares are kept beside JSON', async () => {
    const upload = { schema: { allOf: [ref('Note'), object({ scan: binary })] } };
    const app = mounted(
      required({ ...json(ref('Note')).content, 'multipart/form-data': upload }),
      '/',
      { Note: object({ n: integer }, ['n']) },
    );
    await app.http.post('/').send({ n: 1 }).expect(204);
    await app.http.post('/').field('n', 1).attach('scan', Buffer.from('a'), 'a.png').expect(204);
    expect(app.dto().body).toMatchObject({ n: 1, scan: { size: 1 } });
  });

  test.each([
    ['text/plain', { ...string, maxLength: 2 }, 'ab'],
    ['image/png', binary, expect.objectContaining({ size: 2 })],
    ['application/xml', object({ a: integer }), expect.objectContaining({ size: 2 })],
  ])('a body of %s is read as it is', async (type, schema, body) => {
    const app = mounted(required({ [type]: { schema } }));
    await app.http.post('/').type(type).send('ab').expect(204);
    expect(app.dto().body).toEqual(body);
    expect((await app.http.post('/').send({})).status).toBe(body === 'ab' ? 415 : 422);
  });

  test('a body that is not required may be missing', async () => {
    const app = mounted({ requestBody: json(object({ a: integer }, ['a'])) });
    await app.http.post('/').expect(204);
    await app.http.post('/').send({}).expect(422);
  });

  test.each([
    [
      { 201: json(object({ a: integer })) },
      { a: 1, hash: 'x' },
      201,
      'application/json',
      '{"a":1}',
    ],
    [{ default: json(integer) }, 1, 200, 'application/json', '1'],
    [{ '2XX': { content: { '*/*': { schema: integers } } } }, [1], 200, 'application/json', '[1]'],
    [
      { 200: { content: { 'text/xml': {}, 'application/hal+json': {} } } },
      1,
      200,
      'application/hal+json',
      '1',
    ],
    [{ 200: { content: { 'text/csv': { schema: string } } } }, 'a,b', 200, 'text/csv', 'a,b'],
    ...[object({ a: integer }), { type: 'array', items: object({ a: integer }) }].map((schema) => [
      { 200: { content: { 'application/x-ndjson': { schema } } } },
      {
        [Symbol.asyncIterator]: () => Readable.from([{ a: 1, hash: 'x' }])[Symbol.asyncIterator](),
      },
      200,
      'application/x-ndjson',
      '{"a":1}\n',
    ]),
    [{ 100: {}, 204: json(integer) }, null, 204, '', ''],
  ])('%j sends %j', async (responses, result, ...expected) => {
    const { sources, options } = operationOf({ responses });
    const { http } = serve([
      validate(sources, { ...options, strictResponses: true }).handle(() => result),
    ]);
    const { status, type, text } = await http.post('/').buffer(true);
    expect([status, type, text]).toEqual(expected);
  });
});

test('all that was generated here compiles', () => {
  // Each framework has generated the same.
  const distinct = new Map(written.map((path) => [readFileSync(path, 'utf8'), path]));
  expect(typeErrors([...distinct.values()])).toEqual([]);
}, 120_000);
