import { readdirSync } from 'node:fs';
import { inspect } from 'node:util';
import Router from '@koa/router';
import express5 from 'express';
import express4 from 'express4';
import createError from 'http-errors';
import { DefinitionError, Problem, problem, reply, response, Struct, t } from 'structgate';
import request from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { errorsOf, FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { file, text, upload } from '../../../support/multipart';
import { scratchFolder } from '../../../support/scratch';
import { deferred, open, until, withServer } from '../../../support/sockets';

const dir = scratchFolder();

describe.each(frameworks)('$name', (framework) => {
  const { name, validate, createValidate, loader, auth, dtoOf, serve, step, parsers, isKoa } =
    framework;
  const signedIn = auth.bearer((token) => token === 'ok' && { id: 1 });
  const OK = { Authorization: 'Bearer ok' };
  const constant = (value) => loader({}, () => value);

  describe('the value', () => {
    test('is in the input and in dto, as it is, and no log of dto shows it', async () => {
      const record = { hash: 'CANARY' };
      const user = constant(record);
      const guard = validate({ user, query: { n: t.int() } });
      const app = serve([
        guard,
        validate({ other: constant('CANARY') }),
        validate({ headers: {} }),
      ]);
      await app.http.get('/?n=1').expect(204);

      const [{ dto, subject }] = app.seen;
      for (const found of [
        dto.user,
        dtoOf(subject, guard).user,
        user.of(subject),
        user.of(subject.req ?? subject),
      ]) {
        expect(found).toBe(record);
      }
      expect([dto.other, Object.isFrozen(record), Object.keys(dto)]).toEqual([
        'CANARY',
        false,
        ['query', 'headers'],
      ]);
      const logged = [dto, dtoOf(subject, guard), subject.state ?? subject.res.locals];
      expect(inspect(logged, { depth: null }) + JSON.stringify(logged)).not.toContain('CANARY');
      await serve([guard.handle(({ user }) => user === record)])
        .http.get('/?n=1')
        .expect(200, 'true');
    });

    test.each([undefined, null, false, 0, { name: 'a', message: 'b' }])(
      'may be %j',
      async (value) => {
        const app = serve([validate({ value: constant(value) })]);
        await app.http.get('/').expect(204);
        expect(Object.getOwnPropertyDescriptor(app.dto(), 'value').value).toBe(value);
      },
    );

    test('of a later guard replaces one under the same key', async () => {
      const app = serve([validate({ n: constant(1) }), validate({ n: constant(2) })]);
      await app.http.get('/');
      expect(app.dto().n).toBe(2);
    });

    test('is made from its own DTOs, which the guard does not get', async () => {
      const load = jest.fn(() => 1);
      const spec = {
        auth: signedIn,
        two: constant(2),
        params: { id: t.int() },
        body: { a: t.int() },
      };
      const app = serve([validate({ one: loader(spec, load) })], { path: '/:id' });
      await app.http.post('/3').set(OK).send({ a: 4 }).expect(204);
      const [[input, subject]] = load.mock.calls as never;
      expect({ ...input }).toEqual({ auth: { id: 1 }, two: 2, params: { id: 3 }, body: { a: 4 } });
      expect([input.signal.aborted, subject === app.seen[0].subject]).toEqual([false, true]);
      expect(Object.getOwnPropertyNames(app.dto())).toEqual(['one']);
    });
  });

  describe('it fails closed', () => {
    const throwing = (error) => () => {
      throw error;
    };
    const FAILURES = [
      ['returns a problem', () => problem(404), 404],
      ['throws a problem', throwing(problem(403)), 403],
      ['rejects with a 5xx problem', () => Promise.reject(problem(503)), 503],
      ['throws', throwing(new Error('down')), 500],
      ['returns an Error', () => new Error('down'), 500],
      ['throws a 404 of http-errors', throwing(createError(404)), 500],
      ['throws undefined', throwing(undefined), 500],
      ["throws 'route'", throwing('route'), 500],
      ['throws an AbortError of its own', throwing(AbortSignal.abort().reason), 500],
      ['returns a reply', () => reply(403), 500],
      ['sets a status', (_, subject) => void (subject.res.statusCode = 403), 403],
      ['returns res or ctx', (_, subject) => (isKoa ? subject : subject.res.set('A', 'b')), 500],
      [
        'responds by itself',
        (_, subject) => void (isKoa ? subject : subject.res).redirect('/in'),
        302,
      ],
    ];

    test.each(FAILURES)('nothing runs after one that %s', async (_, load, status) => {
      const later = jest.fn();
      const failing = loader({}, load);
      const spec = {
        outer: loader({ failing }, later),
        next: loader({}, later),
        query: t.object({}).check(later),
      };
      for (const guards of [
        [validate(spec).handle(later)],
        [validate(spec), validate({ next: spec.next })],
      ]) {
        const app = serve(guards);
        await app.http.get('/').expect(status);
        expect([later.mock.calls, app.seen, app.errors.length]).toEqual([
          [],
          [],
          Number(status === 500),
        ]);
      }
    });

    test('a 500 names the loader, and has the cause', async () => {
      const cause = new Error('down');
      const app = serve([validate({ project: loader({}, throwing(cause)) })]);
      await app.http.get('/');
      expect(app.errors).toMatchObject([{ message: 'The loader project has failed: down', cause }]);
    });

    test('a failure of its auth quotes no credential', async () => {
      const failing = auth.bearer((token) => Promise.reject(new Error(token)));
      const app = serve([validate({ a: loader({ auth: failing }, () => 1) })]);
      const { text } = await app.http.get('/').auth('CANARY', { type: 'bearer' }).expect(500);
      expect(text + inspect(app.errors)).not.toContain('CANARY');
    });

    test('the order is auth, verify, the loaders, the other sources', async () => {
      const order = [];
      const note = (name) => () => order.push(name) > 0;
      const first = loader(
        {
          query: t.object({}).check(note('its query')),
          inner: loader({}, note('inner')),
          auth: auth.custom(note('its auth')),
        },
        note('first'),
      );
      const spec = {
        body: t.object({}).check(note('body')),
        z: first,
        a: loader({}, note('second')),
        auth: auth.custom(note('auth')),
      };
      await serve([validate(spec, { verify: note('verify') })])
        .http.post('/')
        .send({})
        .expect(204);
      expect(order).toEqual([
        'auth',
        'verify',
        'its auth',
        'inner',
        'its query',
        'first',
        'second',
        'body',
      ]);
    });

    test('a failed auth, verify or source runs no loader, and comes before a broken body', async () => {
      const load = jest.fn();
      const body = { a: t.int() };
      const guards = [
        [validate({ a: loader({}, load), auth: signedIn, body }), 401],
        [validate({ a: loader({ b: loader({}, load), auth: signedIn }, load), body }), 401],
        [validate({ a: loader({}, load), body }, { verify: () => false }), 403],
        [validate({ a: loader({ query: { n: t.int() } }, load), body }), 422],
      ];
      for (const [guard, status] of guards) {
        await post(serve([guard]), JSON_TYPE, '{').expect(status);
      }
      expect(load).not.toHaveBeenCalled();
    });

    const Picture = { picture: t.file() };
    const options = { uploads: { dir } };
    test.each([
      ['before the body', (load) => [validate({ a: loader({}, load), body: Picture }, options)]],
      ['after its own body', (load) => [validate({ a: loader({ body: Picture }, load) }, options)]],
      [
        'behind another guard',
        (load) => [validate({ body: Picture }, options), validate({ a: loader({}, load) })],
      ],
    ])('a rejection %s leaves no upload', async (_, guardsWith) => {
      for (const [load, status] of [
        [() => problem(404), 404],
        [throwing(new Error('down')), 500],
      ]) {
        await upload(serve(guardsWith(load)), file('picture', 'a.png', 'png')).expect(status);
        expect(readdirSync(dir)).toEqual([]);
      }
    });

    test('a client that leaves aborts the signal, and nothing more happens', async () => {
      const [started, later] = [deferred(), jest.fn()];
      let isOver = false;
      const slow = loader({}, ({ signal }) => {
        started.resolve();
        return new Promise((_, reject) => (signal.onabort = () => reject(signal.reason as Error)));
      });
      const endpoint = validate({ slow, next: loader({}, later) }).handle(later);
      const app = serve([(a, b, c) => endpoint(a, b, c).finally(() => (isOver = true))]);
      await withServer(app.listener, async (port) => {
        const { leave } = open(port);
        await started.promise;
        leave();
        await until(() => isOver);
      });
      expect([later.mock.calls, app.seen, app.errors]).toEqual([[], [], []]);
    });

    test.each(['auth', 'an earlier guard', 'the loader'])(
      'after a timeout during %s, the handler does not run',
      async (stage) => {
        const [goOn, handler] = [deferred(), jest.fn()];
        let isOver = false;
        const wait = () => goOn.promise;
        const [slow, next] = [auth.custom(wait), loader({}, handler)];
        const [earlier, spec] = {
          auth: [{}, { auth: slow, next }],
          'an earlier guard': [{ auth: slow }, { next }],
          'the loader': [{}, { slow: loader({}, wait) }],
        }[stage];
        const endpoint = validate(spec).handle(handler);
        const app = serve([
          step((_req, _holder, res) => void setTimeout(() => res.writeHead(503).end(), 5)),
          validate(earlier),
          (a, b, c) => endpoint(a, b, c).finally(() => (isOver = true)),
        ]);
        await app.http.get('/').expect(503);
        goOn.resolve(1);
        await until(() => isOver);
        expect([handler.mock.calls, app.errors]).toEqual([[], []]);
      },
    );

    test("a rejection has the route's format, the challenge and the declared headers", async () => {
      const responses = { 401: response(Problem, { headers: { A: 'b' } }) };
      const expired = loader({ auth: signedIn }, () => problem(401), { responses });
      const errorBody = { schema: { code: t.int() }, from: ({ status }) => ({ code: status }) };
      await serve([createValidate({ errorBody })({ expired })])
        .http.get('/')
        .set(OK)
        .expect('A', 'b')
        .expect('WWW-Authenticate', /^Bearer/)
        .expect(401, { code: 401 });
    });
  });

  describe('it runs once', () => {
    /** A guard from `use()` below /:a, and then a route /:a/:b whose router names its params anew. */
    function nested(shared, ownPath, own) {
      if (isKoa) {
        const first = new Router().get('/:id/:other', shared);
        const second = new Router().get(`/:top${ownPath}`, own);
        return request(serve([first.routes(), second.routes()], { path: '/*all' }).listener);
      }
      const express = name === 'Express 4' ? express4 : express5;
      const router = express.Router({ mergeParams: true }).use(shared).get(ownPath, own);
      return request(express().use('/:id', router));
    }

    test.each([
      ['a shape', { id: t.int() }],
      [
        'a struct with a transform',
        Struct({ id: t.int().transform((id) => ({ valueOf: () => id })) }),
      ],
      ['an alias', { key: t.int().alias('id') }],
      ['Zod', z.object({ id: z.coerce.number() })],
      ['Valibot', v.object({ id: v.pipe(v.string(), v.transform(Number)) })],
    ])('with %s, unless its own params differ', async (_, params) => {
      const [load, loadOuter] = [
        jest.fn(({ params }) => Number(params.id ?? params.key)),
        jest.fn(({ inner }) => inner),
      ];
      const outer = loader({ inner: loader({ params }, load) }, loadOuter);
      const endpoint = validate({ outer }).handle(({ outer: value }, subject) => [
        value,
        outer.of(subject),
      ]);
      const counts = () => [load, loadOuter].map(({ mock }) => mock.calls.splice(0).length);

      await nested(validate({ outer }), '/:more', endpoint).get('/1/2').expect(200, [1, 1]);
      expect(counts()).toEqual([1, 1]);
      await nested(validate({ outer }), '/:id', endpoint).get('/1/2').expect(200, [2, 2]);
      expect(counts()).toEqual([2, 2]);
    });

    test('a value that hides its id does not pass for another', async () => {
      class Id {
        readonly #id;
        constructor(id) {
          this.#id = id;
        }
        get value() {
          return this.#id;
        }
      }
      const params = z.object({ id: z.string().transform((id) => new Id(id)) });
      const own = loader({ params }, ({ params }) => params.id.value === '1' || problem(403));
      await nested(
        validate({ own }),
        '/:id',
        validate({ own }).handle(() => 1),
      )
        .get('/1/2')
        .expect(403);
    });

    test("its auth's test runs again for each guard, and `of` then forgets the value", async () => {
      const self = signedIn.require((user, { params }) => params.id === String(user.id));
      const own = loader({ auth: self }, () => 'mine');
      const seen = [];
      const onError = (_, subject, res) => void (seen.push(own.of(subject)), res?.end());
      await nested(validate({ own }), '/:id', validate({ own }, { onError }))
        .get('/1/2')
        .set(OK)
        .expect(403);
      expect(seen).toEqual([undefined]);
    });

    test('for each request, in a diamond of any depth', async () => {
      const [load, test] = [jest.fn(() => 1), jest.fn(() => true)];
      const tested = signedIn.require(test);
      let top = loader({ auth: tested }, load);
      for (let level = 0; level < 40; level++) top = loader({ auth: tested, a: top, b: top }, load);
      const { http } = serve([validate({ auth: tested, top }), validate({ again: top })]);
      await Promise.all([
        http.get('/').set(OK).expect(204),
        serve([validate({ top })])
          .http.get('/')
          .set(OK)
          .expect(204),
      ]);
      expect([load.mock.calls.length, test.mock.calls.length]).toEqual([2 * 41, 3]);
    });
  });

  describe('beside strict sources', () => {
    const reading = (spec) => loader(spec, (input) => ({ ...input }));
    const Page = { page: t.int().alias('p'), filter: t.object({ a: t.int() }).optional() };
    const own = { q: t.string(), filter: t.object({ b: t.int() }).optional() };
    const SENT = { p: 1, q: 'x', filter: { a: 1, b: 2 } };
    const asQuery = 'p=1&q=x&filter[a]=1&filter[b]=2';

    test.each([
      [
        'the option',
        (name) => [
          validate(
            { page: reading({ [name]: Page }), [name]: own },
            { strict: true, accepts: ['json', 'form'] },
          ),
        ],
      ],
      [
        'strict structs',
        (name) => [
          validate(
            {
              page: reading({ [name]: Struct(Page, { strict: true }) }),
              [name]: Struct(own, { strict: true }),
            },
            { accepts: ['json', 'form'] },
          ),
        ],
      ],
      [
        'a union',
        (name) => [
          validate(
            {
              page: reading({ [name]: Page }),
              [name]: t.union([t.object({ z: t.int() }), t.object(own)]),
            },
            { strict: true, accepts: ['json', 'form'] },
          ),
        ],
      ],
      [
        'an earlier guard',
        (name) => [
          validate(
            { page: reading({ [name]: Page }) },
            { strict: true, accepts: ['json', 'form'] },
          ),
          validate({ [name]: own }, { strict: true }),
        ],
      ],
    ])("with %s, each takes the other's keys and no more", async (_, guardsFor) => {
      const ways = [
        ['query', [], (app, more) => app.http.get(`/?${asQuery}${more ? '&filter[c]=3' : ''}`)],
        ['body', [], (app, more) => post(app, FORM, `${asQuery}${more ? '&c=3' : ''}`)],
        ...[[], parsers.usual].map((before) => [
          'body',
          before,
          (app, more) => app.http.post('/').send({ ...SENT, ...(more && { c: 3 }) }),
        ]),
      ];
      for (const [name, before, send] of ways) {
        const app = serve([before, guardsFor(name)]);
        await send(app).expect(204);
        expect([app.dto().page[name], app.dto()[name]]).toEqual([
          { page: 1, filter: { a: 1 } },
          { q: 'x', filter: { b: 2 } },
        ]);
        await send(app, true).expect(422);
      }
    });

    test.each([
      ['Zod in the loader', z.object({ p: z.string() }).transform(({ p }) => p), { q: t.string() }],
      ['loose Zod in the loader', z.looseObject({ p: z.string() }), { q: t.string() }],
      ['Valibot in the loader', v.object({ p: v.string() }), { q: t.string() }],
      ['strict Zod in the guard', { p: t.int() }, z.strictObject({ q: z.string() })],
      ['strict Zod in both', z.strictObject({ p: z.string() }), z.strictObject({ q: z.string() })],
    ])('with %s', async (_, theirs, query) => {
      const { http } = serve([
        validate({ page: reading({ query: theirs }), query }, { strict: true }),
      ]);
      await http.get('/?p=1&q=a').expect(204);
      await http.get('/?p=1&q=a&x=1').expect(422);
    });

    test('the same member of a union wins in a loader, beside one, and without one', async () => {
      const body = t.union([
        t.object({ name: t.string() }),
        t.object({ name: t.string(), role: t.string() }),
      ]);
      const spec = {
        same: reading({ body }),
        more: reading({ body: { role: t.string(), n: t.int() } }),
        body,
      };
      const app = serve([validate(spec, { strict: true })]);
      await app.http.post('/').send({ name: 'a', role: 'admin', n: 1 }).expect(204);
      expect([app.dto().body, app.dto().same.body]).toEqual(
        Array(2).fill({ name: 'a', role: 'admin' }),
      );
    });

    test('a key of another source, or of t.unknown(), stays unknown', async () => {
      const spec = {
        a: reading({ query: { n: t.int().optional() }, body: t.unknown() }),
        body: {},
      };
      const rejected = await serve([validate(spec, { strict: true })])
        .http.post('/')
        .send({ n: 1 });
      expect(errorsOf(rejected)).toEqual(['body n unknown_key']);
    });

    test('an upload keeps the files of both', async () => {
      const spec = {
        first: reading({ body: { id: t.int(), a: t.file().optional() } }),
        body: { b: t.file() },
      };
      const app = serve([validate(spec, { strict: true })]);
      const parts = [text('id', 7), file('a', 'a.png', 'one'), file('b', 'b.png', 'two')];
      await upload(app, ...parts).expect(204);
      const { first, body } = app.dto();
      expect([first.body.id, `${first.body.a.buffer}`, `${body.b.buffer}`]).toEqual([
        7,
        'one',
        'two',
      ]);
      expect(errorsOf(await upload(app, ...parts, file('c', 'c.png', 'x')))).toEqual([
        'body c unknown_key',
      ]);
    });
  });

  describe("with the route's options", () => {
    test('its issues have their status, messages and limits', async () => {
      const ids = loader({ query: { ids: t.array(t.int()) } }, () => 1);
      const options = { status: 400, maxErrors: 1, messages: { type: 'no' } };
      const { body } = await serve([validate({ ids }, options)])
        .http.get('/?ids=a&ids=b')
        .expect(400);
      expect(body).toMatchObject({ truncated: true, errors: [{ field: 'ids[0]', message: 'no' }] });
    });

    test('context can use its value, and runs once', async () => {
      const limit = loader({ query: { max: t.int() } }, ({ query }) => query.max);
      const context = jest.fn((subject) => ({ max: limit.of(subject) }));
      const body = { n: t.int().check((n, { context }) => n <= context.max) };
      const { http } = serve([validate({ limit, body }, { context })]);
      await http.post('/?max=2').send({ n: 2 }).expect(204);
      await http.post('/?max=2').send({ n: 3 }).expect(422);
      expect(context).toHaveBeenCalledTimes(2);
    });

    test('its own rules get the context too', async () => {
      const query = { n: t.int().check((n, { context }) => n !== context.banned) };
      const { http } = serve([
        validate(
          { a: loader({ query }, () => 1) },
          { context: () => Promise.resolve({ banned: 2 }) },
        ),
      ]);
      await http.get('/?n=1').expect(204);
      await http.get('/?n=2').expect(422);
    });

    test.each([
      [() => true, 204],
      [(_, { context }) => !context.isBanned, 500],
    ])(
      'a context that needs the loader fails only a rule that reads it (%#)',
      async (rule, status) => {
        const project = loader({ query: t.object({}).check(rule) }, () => ({ id: 1 }));
        const context = (subject) => ({ id: project.of(subject).id });
        await serve([validate({ project }, { context })])
          .http.get('/')
          .expect(status);
      },
    );
  });

  const one = constant(1);
  test.each([
    ...['body', 'auth', 'context', 'signal', '__proto__', Symbol('key')].map((key) => [
      () => validate({ [key]: one }),
      /cannot stand under/,
    ]),
    [() => validate(one), /needs a key/],
    [
      () => validate({ project: undefined }),
      /project is none of them. Any other key needs what loader/,
    ],
    [() => validate({ project: () => 1 }), /what loader\(\) returns/],
    [() => validate({ user: signedIn }), /under the key auth/],
    [() => validate({ body: { one } }), /one/],
    [() => loader({ parmas: {} }, () => 1), /loader\(\) takes.*Did you mean params/],
    [() => loader({ auth: undefined }, () => 1), /auth must come from/],
    [() => loader({}), /then a function/],
    [() => loader({}, () => 1, { strict: true }), /options of loader/],
    [() => loader({}, () => 1, { responses: { 200: null } }), /400 to 599/],
    [() => loader({}, () => 1, { responses: { 404: 'gone' } }), /responses.404/],
  ])('a mistake is found at once (%#)', (define, message) => {
    expect(define).toThrow(DefinitionError);
    expect(define).toThrow(message);
  });
});
