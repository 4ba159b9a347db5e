import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { DefinitionError, fail, problem, Struct, t } from 'structgate';
import * as v from 'valibot';
import { z } from 'zod';
import { FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { file, text, upload } from '../../../support/multipart';
import { scratchFolder } from '../../../support/scratch';
import { deferred, until } from '../../../support/sockets';

const dir = scratchFolder();
const droppedIn = (reports) =>
  reports.flatMap(({ dropped }) => dropped.map((key) => `${key.in} ${key.field}`));

describe.each(frameworks)('$name', (framework) => {
  const { validate, dryRun, auth, loader, audit, serve, step, sending, parsers, uploaders, isKoa } =
    framework;

  function serveDry(guard, after = [], before = parsers.usual) {
    const reports = [];
    return { reports, ...serve([before, dryRun(guard, (report) => reports.push(report)), after]) };
  }

  describe('the request', () => {
    test('with nothing to tell there is no report, and never a dto', async () => {
      const app = serveDry(validate({ body: { a: t.int() }, headers: {} }));
      await app.http.post('/?other=1').send({ a: 1 }).expect(204);
      expect([app.reports, app.dto()]).toEqual([[], undefined]);
    });

    const Item = t.object({ sku: t.string().alias('SKU') });
    test.each([
      [
        'nested objects',
        { items: t.array(Item) },
        { x: 1, items: [{ SKU: 'a' }, { sku: 'b', y: 1 }] },
        ['x', 'items[1].y'],
      ],
      ['ignore and rest', t.object({}, { ignore: ['id'], rest: t.int() }), { id: 1, n: 2 }, ['id']],
      ['ignore in strict mode', t.object({}, { ignore: ['id'], strict: true }), { id: 1 }, ['id']],
      [
        'the member that wins',
        t.union([t.object({ a: t.int() }), t.object({ b: t.int() })]),
        { b: 1, c: 1 },
        ['c'],
      ],
      [
        'missingIf',
        { a: t.int().optional().missingIf(null), b: t.int().default(1).missingIf(null) },
        { a: null, b: null },
        ['a'],
      ],
      [
        'a secret and a transform',
        { a: t.int().secret(), b: Item.transform(() => 1) },
        { a: 1, b: { SKU: 'a' } },
        [],
      ],
      ['t.from', { a: t.from(z.object({})) }, { a: { b: 1 } }, ['a.b']],
      ['Zod', z.object({ a: z.array(z.object({})) }), { a: [{ b: 1 }], c: null }, ['a[0].b', 'c']],
    ])('dropped keys, with %s', async (_, body, sent, dropped) => {
      // Behind a parser, and behind a guard that has read the text.
      for (const before of [parsers.usual, [validate(t.object({}))]]) {
        const app = serveDry(validate({ body }), [], before);
        await app.http.post('/').send(sent).expect(204);
        expect(droppedIn(app.reports)).toEqual(dropped.map((field) => `body ${field}`));
      }
    });

    test('a blank filter is dropped, and the list ends at maxErrors', async () => {
      const app = serveDry(
        validate({ query: { owner: t.int().optional() }, body: {} }, { maxErrors: 3 }),
      );
      await app.http.post('/?owner=&utm=1').send({ a: 1, b: 2 });
      expect(droppedIn(app.reports)).toEqual(['query utm', 'query owner', 'body a']);
    });

    test.each([
      ['JSON', {}, (app) => post(app, JSON_TYPE, '{"a":1}')],
      [
        'a chunked body of another type',
        {},
        (app) => {
          const sent = app.http.post('/').type('text/x-other');
          sent.write('abc');
          return sent;
        },
      ],
      ['an upload', { a: t.file() }, (app) => upload(app, file('a', 'a.png', 'png'))],
      ['a file', t.file(), (app) => post(app, 'image/png', 'png')],
    ])(
      '%s that no parser has read is a failure, and stays in the stream',
      async (_, body, send) => {
        let bytes;
        const app = serveDry(
          validate({ body }),
          [step(async (req) => (bytes = Buffer.concat(await req.toArray())))],
          [],
        );
        await send(app).expect(204);
        expect(bytes.length).toBeGreaterThan(2);
        expect(app.reports).toMatchObject([
          { failure: { message: expect.stringMatching(/no parser has read/) } },
        ]);
      },
    );

    test('a type that the guard would reject needs no reading', async () => {
      const app = serveDry(validate(t.object({})), [
        step(async (req) => expect(`${await req.toArray()}`).toBe('a')),
      ]);
      await post(app, 'text/x-other', 'a').expect(204);
      expect(app.reports).toEqual([{ stage: 'request', status: 415, errors: [], dropped: [] }]);
    });

    test("a rejection removes none of a parser's or an earlier guard's files", async () => {
      const wrong = validate({ body: { a: t.file().maxSize(1) } });
      for (const reader of [
        validate({ body: { a: t.file() } }, { uploads: { dir } }),
        ...Object.values(uploaders).map((make) => make({ dest: dir })),
      ]) {
        const before = readdirSync(dir).length;
        let count;
        const app = serveDry(wrong, [step(() => (count = readdirSync(dir).length))], [reader]);
        await upload(app, text('b', 1), file('a', 'a.png', 'png')).expect(204);
        expect([count - before, app.reports[0].errors[0].code]).toEqual([1, 'too_big']);
        await sleep(20);
      }
    });

    test('a rule that changes its input does not change the request', async () => {
      const spoil = (input) => Object.assign(input, { spoiled: true });
      const app = serveDry(
        validate(t.object({ a: t.custom({ parse: spoil }) }).check((_, { root }) => !!spoil(root))),
      );
      await app.http.post('/').send({ a: {} }).expect(204);
      expect(app.seen[0].body).toEqual({ a: {} });
    });

    test('an async rule runs before the handler, unless it is slow', async () => {
      const [names, gate] = [new Set(), deferred()];
      const isFree = async (name) => (
        await (name === 'slow' ? gate.promise : sleep(1)),
        !names.has(name)
      );
      const store = step((_req, holder) => names.add(holder.body.name));
      const app = serveDry(validate({ body: { name: t.string().checkAsync(isFree) } }), [store]);
      await app.http.post('/').send({ name: 'slow' }).expect(204);
      gate.resolve();
      await until(() => app.reports.length === 1);
      await app.http.post('/').send({ name: 'quick' }).expect(204);
      expect(app.reports).toMatchObject([{ status: 422 }]);
    });

    test("the guard's own callbacks are not called", async () => {
      const callback = jest.fn();
      const rejecting = t.object({}).check(() => {
        throw problem(403);
      });
      const app = serveDry(
        validate({ query: rejecting }, { onError: callback, onReject: callback }),
      );
      await app.http.get('/').expect(204);
      expect([app.reports[0].status, callback.mock.calls]).toEqual([403, []]);
    });
  });

  describe('the response', () => {
    class User extends Struct({
      id: t.int(),
      nick: t.string().optional(),
      key: t.string().secret().optional(),
    }) {}
    const responses = { 200: t.array(User), 404: { why: t.string() } };

    test.each([
      [[{ id: 1, gone: undefined, save: () => 1 }], 200, undefined],
      [
        [{ id: 1, nick: null, key: 'k', hash: 'h' }],
        200,
        {
          dropped: ['[0].nick', '[0].key', '[0].hash'].map((field) => ({ in: 'response', field })),
        },
      ],
      [
        [{ id: 1, hash: 'h', toJSON: () => ({ id: 1, url: '/1' }) }],
        200,
        { dropped: [{ in: 'response', field: '[0].url' }] },
      ],
      [
        [{ id: 'a' }],
        200,
        { errors: [expect.objectContaining({ in: 'response', field: '[0].id', code: 'type' })] },
      ],
      [
        [],
        201,
        {
          errors: [
            expect.objectContaining({ field: '', message: expect.stringMatching(/not among/) }),
          ],
        },
      ],
      [{}, 404, { errors: [expect.objectContaining({ field: 'why', code: 'required' })] }],
      [{ any: 1 }, 409, undefined],
    ])('%j with %i is sent as it is', async (value, status, findings) => {
      const app = serveDry(validate({}, { responses }), [sending(value, status)]);
      await app.http.get('/').expect(status, JSON.stringify(value));
      expect(app.reports).toEqual(
        findings ? [{ stage: 'response', status, errors: [], dropped: [], ...findings }] : [],
      );
    });

    test('a schema that changes or freezes its input does not change the response', async () => {
      const row = { ids: [2, 1], self: undefined, toJSON: () => ({ ids: row.ids }) };
      row.self = row;
      const sorting = z.object({
        ids: z.preprocess((ids) => (ids as number[]).sort(), z.any().readonly()),
      });
      await serveDry(validate({}, { responses: { 200: sorting } }), [sending(Object.freeze(row))])
        .http.get('/')
        .expect(200, { ids: [2, 1] });
      expect(Object.isFrozen(row.ids)).toBe(false);
    });

    test.each([
      ['JSON', () => sending({ id: 1 })],
      ['an endpoint', () => validate({}).handle(() => 1)],
      ['a rejection', () => validate({ query: { n: t.int() } })],
    ])(
      'an envelope that is finished after it was set stays as it is, around %s',
      async (_, make) => {
        const onKoa = async (ctx, next) => {
          await next();
          const envelope = (ctx.body = { data: ctx.body });
          Object.assign(envelope, { took: 5 });
        };
        const onExpress = (_req, res, next) => {
          const { json } = res;
          res.json = (data) => json.call(res, { data, took: 5 });
          next();
        };
        const envelope = isKoa ? onKoa : onExpress;
        const { status, text } = await serve([envelope, make()]).http.get('/');
        await serveDry(validate({}, { responses }), [make()], [envelope])
          .http.get('/')
          .expect(status, text);
      },
    );

    test('it sees the JSON before a real filter does', async () => {
      const guard = validate(
        {},
        { responses: { 200: z.object({ id: z.int() }) }, filterResponses: true },
      );
      const reports = [];
      const dry = dryRun(guard, (report) => reports.push(report));
      for (const stack of [
        [dry, guard],
        [guard, dry],
      ]) {
        await serve([stack, sending({ id: 1, hash: 'h' })])
          .http.get('/')
          .expect(200, { id: 1 });
      }
      expect(droppedIn(reports)).toEqual(['response hash', 'response hash']);
    });
  });

  describe('a report', () => {
    const quoting = t
      .object({ a: t.string(), b: t.int() })
      .check(({ a }) => fail({ path: ['b'], message: `is not ${a}`, params: { a: [a] } }));
    const throwing = t.string().check((value) => {
      throw new Error(`bad input: "${value}"`);
    });

    test.each([
      ['Valibot', v.object({ a: v.number() }), /received \W+…/],
      [
        'a cleaned value',
        v.object({ a: v.pipe(v.string(), v.trim(), v.toLowerCase(), v.email()) }),
        /Invalid email/,
      ],
      ['a rule across fields', quoting, /is not +…/],
      ['an exception', t.object({ a: throwing }), /has failed \(Error\)/],
      [
        'a built-in code',
        t.object({
          a: t
            .string()
            .check((a) =>
              fail({ code: 'conflict', message: `用户${a.trim()}不存在`, params: { a } }),
            ),
        }),
        /用户…不存在/,
      ],
      ['a list in text', t.object({ a: t.array(t.from(v.number())).csv().coerce() }), /received/],
    ])('holds no value, with %s', async (_, schema, told) => {
      const sent = { a: ' CANARY ', b: 1 };
      const app = serveDry(validate(schema, { responses: { 200: v.object({ a: v.number() }) } }), [
        sending(sent),
      ]);
      await app.http.post('/').send(sent).expect(200, sent);
      expect(app.reports).toHaveLength(2);
      expect(JSON.stringify(app.reports[0])).toMatch(told);
      expect(
        inspect(app.reports, { depth: null, showHidden: true }) + JSON.stringify(app.reports),
      ).not.toMatch(/canary/i);
    });

    test('nothing that is thrown reaches the request', async () => {
      const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
      const broken = () => JSON.parse('{');
      const guard = validate(
        {},
        { context: broken, responses: { 200: t.int().serialize(broken) } },
      );
      const failures = [];
      const app = serve([
        dryRun(guard, ({ failure }) => (failures.push(failure.cause.name), broken())),
        sending(1),
      ]);
      await app.http.get('/').expect(200, '1');
      expect([failures, warn.mock.calls.length, app.errors]).toEqual([
        ['SyntaxError', 'SyntaxError'],
        2,
        [],
      ]);
      warn.mockRestore();
    });
  });

  test('a form behind a parser is checked as the guard checks it', async () => {
    const app = serveDry(validate({ body: { n: t.int() } }));
    await post(app, FORM, 'n=a').expect(204);
    expect(app.reports[0].errors).toMatchObject([{ field: 'n', code: 'type' }]);
  });

  test('a handler that changes the body at once does not change what is checked', async () => {
    const handler = (subject, res) => {
      delete (subject.request ?? subject).body.n;
      sending(1)(subject, res);
    };
    // On Koa, middleware that forgets to await works as long as the rest is synchronous.
    const before = [...parsers.usual, (...args) => void args.at(-1)()];
    const app = serveDry(validate({ body: { n: t.int() } }), [handler], before);
    await app.http.post('/').send({ n: 1 }).expect(200, '1');
    expect(app.reports).toEqual([]);
  });

  test('it is no guard to the audit', () => {
    expect(audit(serveDry(validate({})).app)).toMatchObject([{ code: 'unguarded' }]);
  });

  test.each([
    () => validate({}).handle(() => 1),
    () => validate({ auth: auth.custom(() => 1).optional() }),
    () => validate({}, { verify: () => true }),
    () => validate({ one: loader({}, () => 1) }),
    () => (isKoa ? undefined : () => 1),
  ])('what must not fail open is a mistake (%#)', (make) => {
    expect(() => dryRun(make(), () => undefined)).toThrow(DefinitionError);
  });
});
