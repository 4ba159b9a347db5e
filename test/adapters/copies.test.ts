import { decode, encode, Struct, t, toObject } from 'structgate';
import { toXml } from 'structgate/xml';
import { frameworks } from '../support/frameworks';
import { issuesOf } from '../support/issues';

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

  test('guards of both copies stack', async () => {
    const guard = validate({ query: { n: t.int() } });
    const app = serve([guard, theirValidate({ headers: {} })]);
    await app.http.get('/?n=1').expect(204);
    expect(dtoOf(app.seen[0].subject, guard)).toEqual({ query: { n: 1 } });
  });

  test.each([
    () => validate(Theirs),
    () => validate({ query: other.t.object({}) }),
    () => validate({}, { responses: { 200: Theirs } }),
    () => audit(serve([theirValidate(Theirs)]).app),
    () => openapi(serve([theirValidate(Theirs)]).app, { info: { title: 'a', version: '1' } }),
  ])("another copy's struct or guard is an error that names the cause (%#)", (act) => {
    expect(act).toThrow(CAUSE);
  });
});
