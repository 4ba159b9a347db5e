import express from 'express';
import { t } from 'structgate';
import { errorsOf, frameworks, JSON_TYPE, post } from '../../../support/frameworks';

const Event = t.object({ id: t.bigint() });
const EVENT = '{"id":7205759403792793601,"more":[1]}';

describe.each(frameworks)('$name', ({ validate, serve, step, parsers, isKoa }) => {
  test('a 64-bit id arrives whole at each guard, and body is what JSON.parse gives', async () => {
    for (const between of [[], step((_req, { body }) => JSON.stringify(body))]) {
      const app = serve([validate(t.object({})), between, validate(Event)]);
      await post(app, JSON_TYPE, EVENT).expect(204);
      expect([app.dto().body.id, app.seen[0].body]).toEqual([
        7205759403792793601n,
        JSON.parse(EVENT),
      ]);
    }
  });

  test("one request's keys do not change those of the next", async () => {
    const app = serve([validate(t.record(t.string(), t.int()))]);
    await post(app, JSON_TYPE, String.raw`{"n":1,"caf\\":2}`).expect(204);
    await post(app, JSON_TYPE, String.raw`{"n":1,"caf\u00e9":2}`).expect(204);
    expect(app.seen.map(({ body }) => Object.keys(body)[1])).toEqual(['caf\\', 'café']);
  });

  test('a 64-bit id beside an escaped key arrives whole at a later guard', async () => {
    const reads = step((_req, { body }) => JSON.stringify(body));
    const app = serve([validate(t.object({})), reads, validate(Event)]);
    const id = 7205759403792793601n;
    await post(app, JSON_TYPE, String.raw`{"id":${id},"caf\\":2}`).expect(204);
    await post(app, JSON_TYPE, String.raw`{"id":${id},"caf\u00e9":2}`).expect(204);
    expect(app.seen.map(({ dto }) => dto.body.id)).toEqual([id, id]);
  });

  test.each([
    ['changes', (_req, { body }) => (body.id = 5)],
    ['replaces', (_req, holder) => (holder.body = { id: 5 })],
  ])('a later guard sees it where middleware %s the body', async (_, act) => {
    const app = serve([validate(Event), step(act), validate(Event)]);
    await post(app, JSON_TYPE, EVENT).expect(204);
    expect([app.dto().body.id, app.seen[0].body.id]).toEqual([5n, 5]);
  });

  test("behind the app's own parser, the digits are gone, and the answer says so", async () => {
    const { body } = await post(serve([parsers.usual, validate(Event)]), JSON_TYPE, EVENT);
    expect(body.errors[0].message).toMatch(/send it as a string/);
  });

  test('broken JSON is a 400 with its place and cause, before any rule or context runs', async () => {
    const called = jest.fn(() => true);
    const app = serve([
      validate({ query: t.object({}).check(called), body: Event }, { context: called }),
    ]);
    const { body } = await post(app, JSON_TYPE, '{"id": 1,\n  "pin": hunter2}').expect(400);
    expect(body.detail).toBe(
      'The body is not valid JSON at line 2, column 10: text without quotes.',
    );
    expect(called).not.toHaveBeenCalled();
  });

  describe("duplicateKeys: 'refuse'", () => {
    const guard = validate(Event, { duplicateKeys: 'refuse' });
    const keepingBytes = express.json({ verify: (req, _res, bytes) => (req.rawBody = bytes) });

    test.each([
      ['no parser', []],
      ['another guard', validate(Event)],
      ['a parser that keeps the source', isKoa ? parsers.usual : keepingBytes],
    ])('holds behind %s', async (_, before) => {
      const app = serve([before, guard]);
      expect(errorsOf(await post(app, JSON_TYPE, '{"id":1,"id":2}'))).toEqual(['body id conflict']);
      await post(app, JSON_TYPE, '{"id":1}').expect(204);
    });

    test("is the server's fault behind a parser that keeps none", async () => {
      const app = serve([parsers['koa-body'] ?? parsers.usual, guard]);
      await post(app, JSON_TYPE, '{"id":1}').expect(500);
      expect(app.errors[0].message).toMatch(/has kept none/);
    });
  });
});
