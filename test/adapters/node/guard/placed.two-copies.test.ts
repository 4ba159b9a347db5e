import { decode, encode, response, Struct, t, toObject } from 'structgate';
import { toXml } from 'structgate/xml';
import { frameworks } from '../../../support/frameworks';
import { issuesOf } from '../../../support/issues';

// As a module outside an app's bundle loads it.
let other, otherAdapters;
jest.isolateModules(() => {
  other = jest.requireActual('structgate');
  otherAdapters = ['express', 'koa'].map((name) => jest.requireActual(`structgate/${name}`));
});

const Theirs = other.Struct({ id: other.t.int() });
const CAUSE = /another copy of structgate/;

test.each([
  () => Struct({ a: Theirs }),
  () => Struct({ a: other.t.int() }),
  () => t.array(Theirs).parse([]),
  () => encode(Theirs, { id: 1 }),
  () => decode(Theirs, '{}'),
  () => response(null, { headers: { A: other.t.int() } }),
  () => toXml(new Theirs({ id: 1 })),
])("another copy's type is an error that names the cause (%#)", (act) => {
  expect(act).toThrow(CAUSE);
});

test("another copy's fail() and DTO work", () => {
  expect(
    issuesOf(
      t.int().check(() => other.fail({ code: 'taken' })),
      1,
    ),
  ).toEqual(['taken']);
  const dto = new Theirs({ id: 1 });
  expect([encode({ id: t.int() }, dto), toObject([dto])]).toStrictEqual(['{"id":1}', [{ id: 1 }]]);
});

test("another copy's file is a file, and its bytes are not written", () => {
  const file = other.t.file().parse({ name: 'a', type: 'b', buffer: Buffer.from('c') });
  expect(t.file().parse(file)).toBe(file);
  expect(encode(t.unknown(), file)).toBe('{"name":"a","type":"b","size":1}');
});

test("an object that only lends a struct's ~standard is a third-party schema", async () => {
  const [{ validate, serve }] = frameworks;
  const Ours = Struct({ id: t.int() });
  const body = { '~standard': Ours['~standard'], safeParse: (input) => Ours.safeParse(input) };
  await serve([validate({ body })])
    .http.post('/')
    .send({ id: 1 })
    .expect(204);
});

describe.each(frameworks)('$name', ({ validate, audit, openapi, dtoOf, serve, isKoa }) => {
  const theirValidate = otherAdapters[Number(isKoa)].validate;

  test("another copy's reply and response work", async () => {
    const responses = {
      200: null,
      404: other.response({ why: t.string() }, { headers: { A: 'b' } }),
    };
    const app = serve([
      validate({}, { responses }).handle(() => other.reply(404, { why: 'a', sql: 'x' })),
    ]);
    await app.http.get('/').expect('A', 'b').expect(404, { why: 'a' });
  });

  test('a later guard of another copy gets the exact body, and says that it cannot get an upload', async () => {
    const exact = theirValidate(other.t.bigint(), { verify: (bytes) => bytes.length === 19 });
    const app = serve([validate(t.unknown()), exact]);
    await app.http.post('/').type('json').send('7205759403792793601').expect(204);
    expect(app.dto().body).toBe(7205759403792793601n);

    const options = { accepts: ['multipart'] };
    const uploads = serve([
      validate(t.object({}), options),
      theirValidate(other.t.object({}), options),
    ]);
    await uploads.http.post('/').field('a', 'b').expect(500);
    expect(uploads.errors[0].message).toMatch(CAUSE);
  });

  test("problemHandler keeps the format of another copy's guard", async () => {
    const errorBody = { schema: { why: other.t.int() }, from: ({ status }) => ({ why: status }) };
    const guard = theirValidate(other.t.int(), { onError: 'throw', errorBody });
    await serve([guard], { handlesProblems: true }).http.post('/').expect(422, { why: 422 });
  });

  test('guards of both copies stack', async () => {
    const guard = validate({ query: { n: t.int() } });
    const app = serve([guard, theirValidate({ headers: {} })]);
    await app.http.get('/?n=1').expect(204);
    expect(dtoOf(app.seen[0].subject, guard)).toEqual({ query: { n: 1 } });
  });

  test.each([
    () => validate(Theirs),
    () => validate({ auth: otherAdapters[Number(isKoa)].auth.custom(() => true) }),
    () => validate({ query: other.t.object({}) }),
    () => validate({}, { responses: { 200: Theirs } }),
    () => audit(serve([theirValidate(Theirs)]).app),
    () => openapi(serve([theirValidate(Theirs)]).app, { info: { title: 'a', version: '1' } }),
  ])("another copy's struct or guard is an error that names the cause (%#)", (act) => {
    expect(act).toThrow(CAUSE);
  });
});
