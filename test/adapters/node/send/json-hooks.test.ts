import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import etag from '@koa/etag';
import compression from 'compression';
import express5 from 'express';
import express4 from 'express4';
import koaCompress from 'koa-compress';
import koaJson from 'koa-json';
import { Problem, response, Struct, t } from 'structgate';
import request from 'supertest';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { frameworks } from '../../../support/frameworks';

// With the alias, a value that is filtered twice does not fit.
class User extends Struct({ id: t.int().alias('user_id'), name: t.string().optional() }) {}
const ROW = Object.freeze({ id: 1, hash: 'CANARY' });
const SENT = { user_id: 1 };

describe.each(frameworks)('$name', ({ name, validate, audit, serve, sending, isKoa }) => {
  const filtering = (responses = { 200: User }, options = {}) =>
    validate({}, { filterResponses: true, responses, ...options });

  async function expectMismatch({ http, errors }, message = /./) {
    const { text } = await http.get('/').expect(500);
    expect([text.includes('CANARY'), errors]).toMatchObject([
      false,
      [{ status: 500, message: expect.stringMatching(message) }],
    ]);
  }

  describe('by status', () => {
    const guard = filtering({
      200: response(User, { headers: { 'Cache-Control': 'no-store' } }),
      202: t.datetime(),
      404: Problem,
      '5XX': { code: t.int() },
    });
    const problem = { type: 'about:blank', title: 'Gone', status: 404, detail: 'Gone.' };

    test.each([
      [ROW, 200, SENT],
      [new Date(0), 202, '1970-01-01T00:00:00.000Z'],
      [{ ...problem, stack: 'CANARY' }, 404, problem],
      [{ code: 1, sql: 'CANARY' }, 503, { code: 1 }],
      [ROW, 409, ROW],
    ])('%j with %i is sent as %j', async (value, status, sent) => {
      const { headers } = await serve([guard, sending(value, status)])
        .http.get('/')
        .expect('Content-Type', /json/)
        .expect(status, JSON.stringify(sent));
      expect(headers['cache-control']).toBe(status === 200 ? 'no-store' : undefined);
    });

    test.each([
      [{ hash: 'CANARY' }, 200],
      [true, 200],
      [ROW, 201],
      [ROW, 404],
    ])('%j with %i is a 500', (value, status) =>
      expectMismatch(serve([guard, sending(value, status)])),
    );

    test('Problem stands for errorBody, and strictResponses applies', async () => {
      const errorBody = { schema: { id: t.int() }, from: () => ({ id: 0 }) };
      const own = filtering(
        { 200: { n: t.int().default(1) }, '4XX': Problem },
        { errorBody, strictResponses: true },
      );
      await serve([own, sending(ROW, 409)])
        .http.get('/')
        .expect(409, { id: 1 });
      await expectMismatch(serve([own, sending({})]), /n is required/);
    });

    test('without a 2xx it does nothing, and the audit has no finding', async () => {
      for (const each of [guard, filtering({ 404: User })]) {
        expect(audit(serve([each]).app)).toEqual([]);
      }
      await serve([filtering({ 404: User }), sending(ROW, 404)])
        .http.get('/')
        .expect(404, ROW);
    });

    test.each([() => 'text', () => Buffer.from('text'), () => Readable.from(['text'])])(
      'text, bytes and streams pass (%#)',
      async (make) => {
        const handler = (ctx, res) => {
          const body = make();
          if (isKoa) Object.assign(ctx, { type: 'text', body });
          else if (body.pipe) body.pipe(res.type('text'));
          else res.type('text').send(body);
        };
        await serve([guard, handler]).http.get('/').expect(200, 'text');
      },
    );
  });

  describe('with other guards', () => {
    test('the last that declares a status filters it, once', async () => {
      const guards = [filtering({ 200: {}, 404: User }), filtering()];
      for (const status of [200, 404]) {
        await serve([guards, sending(ROW, status)])
          .http.get('/')
          .expect(status, SENT);
      }
    });

    test("a later guard's rejection is sent as it is", async () => {
      const guard = filtering({ 200: User, default: User });
      for (const onError of ['respond', 'throw']) {
        const app = serve([guard, validate({ query: { n: t.int() } }, { onError })], {
          handlesProblems: true,
        });
        expect((await app.http.get('/').expect(422)).body.errors).toHaveLength(1);
      }
    });

    test.each([
      ['that returns its data', () => [filtering().handle(() => ROW)]],
      [
        'that sends by itself',
        () => [filtering().handle((_, ctx, res) => (sending(ROW)(ctx, res), res ?? ctx))],
      ],
      ['with no responses, behind the filter', () => [filtering(), validate({}).handle(() => ROW)]],
    ])('an endpoint %s', (_, stack) => serve(stack()).http.get('/').expect(200, SENT));
  });

  test.each([
    ['Zod', z.object({ id: z.int() })],
    ['Zod 3', z3.object({ id: z3.number() })],
    ['async Zod', z.object({ id: z.int().refine(() => nextTurn(true)) })],
    ['Yup', yup.object({ id: yup.number().required() }).transform(({ id }) => ({ id }))],
  ])('%s filters it', async (_, schema) => {
    const guard = filtering({ 201: schema });
    for (let count = 0; count < 2; count++) {
      await serve([guard, sending(ROW, 201)])
        .http.get('/')
        .expect(201, { id: 1 });
    }
    await expectMismatch(serve([guard, sending({ hash: 'CANARY' }, 201)]));
  });

  const LONG = { id: 1, name: 'x'.repeat(2000), hash: 'CANARY' };
  test('compression and ETags get the filtered data', async () => {
    const before = isKoa ? [koaCompress({ br: false }), etag()] : [compression()];
    const tags = [];
    for (const hash of ['a', 'b']) {
      const { headers } = await serve([before, filtering(), sending({ ...LONG, hash })])
        .http.get('/')
        .expect('Content-Encoding', 'gzip')
        .expect(200, { ...SENT, name: LONG.name });
      tags.push(headers.etag);
    }
    expect(tags).toEqual([expect.any(String), tags[0]]);
  });

  test('HEAD has the length of the filtered data', () =>
    serve([filtering(), sending(ROW)])
      .http.head('/')
      .expect('Content-Length', String(JSON.stringify(SENT).length)));

  describe('an error handler that sends JSON', () => {
    function serveWith(responses, handler, status, body) {
      if (!isKoa) {
        const onError = (error, req, res, next) =>
          res.headersSent ? next(error) : sending(body, status)(req, res);
        return serve([filtering(responses), handler, onError]);
      }
      const onError = (ctx, next) => next().catch(() => void Object.assign(ctx, { body, status }));
      return serve([onError, filtering(responses), handler]);
    }
    const FAILURE = { code: 1, stack: 'CANARY' };
    const throwing = () => JSON.parse('{');

    test.each([
      ['a mismatch', sending({})],
      ['an exception', throwing],
    ])('after %s is filtered by its own status', async (_, handler) => {
      await serveWith({ 200: User }, handler, 500, FAILURE).http.get('/').expect(500, FAILURE);
      await serveWith({ 200: User, 503: { code: t.int() } }, handler, 503, FAILURE)
        .http.get('/')
        .expect(503, { code: 1 });
      await expectMismatch(serveWith({ 200: User, default: User }, handler, 503, FAILURE));
      await expectMismatch(serveWith({ 200: User }, handler, 200, FAILURE));
    });
  });

  if (isKoa) {
    const envelope = async (ctx, next) => {
      await next();
      ctx.body = { data: ctx.body };
    };

    test('wrappers before the guard get the filtered data, also between two guards', async () => {
      for (const before of [[], [filtering()]]) {
        await serve([koaJson(), before, envelope, filtering(), sending(ROW)])
          .http.get('/')
          .expect(200, JSON.stringify({ data: SENT }, null, 2));
      }
    });

    test('so does a setter around the body', async () => {
      const wrapping = ({ response: own }, next) => {
        const koas = Object.getOwnPropertyDescriptor(
          Object.getPrototypeOf(Object.getPrototypeOf(own)),
          'body',
        );
        Object.defineProperty(own, 'body', {
          configurable: true,
          get: () => koas.get.call(own),
          set: (data) => koas.set.call(own, { data }),
        });
        return next();
      };
      await serve([wrapping, filtering(), sending(ROW)])
        .http.get('/')
        .expect(200, { data: SENT });
    });

    test.each([
      [[koaJson()]],
      [[koaCompress({ br: false })]],
      [[koaCompress({ br: false }), koaJson()]],
    ])('JSON that is formatted or compressed behind the guard is filtered (%#)', (wrappers) =>
      serve([filtering(), wrappers, sending(LONG)])
        .http.get('/')
        .expect(200, { ...SENT, name: LONG.name }),
    );

    const after = (act) => async (ctx, next) => {
      await next();
      act(ctx);
    };
    test.each([
      (ctx) => (ctx.body = Buffer.from(JSON.stringify(ctx.body))),
      (ctx) => (ctx.body = `)]}',\n${JSON.stringify(ctx.body)}`),
      (ctx) => Object.assign(ctx, { body: `f(${JSON.stringify(ctx.body)})`, type: 'js' }),
    ])('other bytes of it are a 500 (%#)', (act) =>
      expectMismatch(serve([filtering(), after(act), sending(ROW)]), /before the guard/),
    );

    test('text may replace JSON, and a row between two guards is filtered', async () => {
      await serve([
        filtering(),
        after((ctx) => Object.assign(ctx, { status: 200, type: 'text', body: 'a' })),
        sending(ROW),
      ])
        .http.get('/')
        .expect(200, 'a');
      await serve([filtering(), after((ctx) => (ctx.body = ROW)), filtering(), sending(ROW)])
        .http.get('/')
        .expect(200, SENT);
    });

    describe('before the guard', () => {
      const guard = filtering({ 200: User, 409: { why: t.string() } });
      const failing = () => JSON.parse('{');
      const catching = (act) => (ctx, next) => next().catch(() => act(ctx));
      const conflict = (ctx) =>
        Object.assign(ctx, { status: 409, body: { why: 'a', sql: 'CANARY' } });

      test.each([
        [
          'fills its body',
          (ctx) =>
            Object.assign(Object.assign(ctx, { status: 409, body: {} }).body, {
              why: 'a',
              sql: 'CANARY',
            }),
        ],
        ['spreads its body', (ctx) => (ctx.body = { ...conflict(ctx).body, more: 'CANARY' })],
        [
          'sets the status last',
          (ctx) => ((ctx.body = {}), (ctx.body.why = 'a'), (ctx.status = 409)),
        ],
      ])('an error handler that %s is filtered', (_, act) =>
        serve([catching(act), guard, failing])
          .http.get('/')
          .expect(409, { why: 'a' }),
      );

      test('so is one inside wrappers, and one for an error after the guard', async () => {
        await serve([koaJson(), envelope, catching(conflict), guard, failing])
          .http.get('/')
          .expect(409, { data: { why: 'a' } });
        await serve([koaJson(), catching(conflict), guard, failing])
          .http.get('/')
          .expect(409, { why: 'a' });
        await serve([catching(conflict), after(failing), guard, sending(ROW)])
          .http.get('/')
          .expect(409, { why: 'a' });
      });

      test.each([
        ['a row', sending(ROW), { code: 200, ...SENT }],
        ['no body', (ctx) => (ctx.status = 204), { code: 204 }],
        ['an undeclared status', sending({ a: 1 }, 410), { code: 410, a: 1 }],
        ['an error', failing, { code: 409, why: 'a' }],
      ])('an envelope that is always a 200 gets %s', (_, handler, sent) => {
        const always200 = after((ctx) =>
          Object.assign(ctx, { body: { code: ctx.status, ...ctx.body }, status: 200 }),
        );
        return serve([always200, catching(conflict), guard, handler])
          .http.get('/')
          .expect(200, sent);
      });

      test('JSON for a handler that has set only a status is filtered', () =>
        serve([after((ctx) => (ctx.body = ROW)), guard, (ctx) => (ctx.status = 200)])
          .http.get('/')
          .expect(200, SENT));

      test('a handler may look at respond and writable while it fills the body', () => {
        const handler = (ctx) => {
          ctx.body = { hash: 'CANARY' };
          if (ctx.writable && ctx.respond !== false) ctx.body.id = 1;
        };
        return serve([guard, handler]).http.get('/').expect(200, SENT);
      });

      test('a timeout does not send the row of a handler that is still at work', () => {
        const timeout = (_ctx, next) => Promise.race([next(), nextTurn()]);
        const slow = (ctx) => ((ctx.body = ROW), new Promise(() => undefined));
        return serve([timeout, guard, slow]).http.get('/').expect(200, SENT);
      });
    });

    test('a body that is filled step by step keeps its type, also once the headers are sent', async () => {
      const handler = (ctx) => {
        ctx.body = { hash: 'CANARY' };
        ctx.body.id = 1;
        ctx.type = 'application/vnd.api+json';
        if (ctx.query.flush) ctx.flushHeaders();
      };
      for (const path of ['/', '/?flush=1']) {
        await serve([filtering(), handler])
          .http.get(path)
          .expect('Content-Type', /vnd/)
          .expect(200, SENT);
      }
    });

    test('an error handler that sets only a status does not send the row', async () => {
      const onError = (ctx, next) => next().catch(() => (ctx.status = 502));
      const handler = (ctx) => ((ctx.body = ROW), JSON.parse('{'));
      await serve([onError, filtering(), handler]).http.get('/').expect(502, 'Bad Gateway');
    });

    test("JSON that an error handler leaves for Koa's own does not end the process", async () => {
      const onError = (ctx, next) =>
        next().catch((error) => ((ctx.body = ROW), Promise.reject(error as Error)));
      await serve([onError, filtering({ 200: User, 500: null }), () => JSON.parse('{')])
        .http.get('/')
        .expect(500, 'Internal Server Error');
    });
    return;
  }

  const express = name === 'Express 4' ? express4 : express5;
  const wrapping = (method, wrap) => (_req, res, next) => {
    res[method] = wrap(res[method], res);
    next();
  };

  describe.each(['before', 'behind'])('a wrapper %s the guard', (place) => {
    test.each([
      ['around json', 'json', (json, res) => (data) => json.call(res, { data })],
      [
        'that waits',
        'json',
        (json, res) => (data) => void nextTurn().then(() => json.call(res, { data })),
      ],
      [
        'that puts the method back, and makes a deep envelope later',
        'json',
        (json, res) => (data) =>
          void nextTurn().then(() => Object.assign(res, { json }).json({ data: { ...data } })),
      ],
      [
        'that puts the method back',
        'json',
        (json, res) => (data) => Object.assign(res, { json }).json({ data }),
      ],
      [
        'that waits, and puts it back',
        'json',
        (json, res) => (data) =>
          void nextTurn().then(() => Object.assign(res, { json }).json({ data })),
      ],
      [
        'around send, that waits',
        'send',
        (send, res) => (data) =>
          void nextTurn().then(() => send.call(res, typeof data === 'string' ? data : { data })),
      ],
      [
        'around send',
        'send',
        (send, res) => (data) => send.call(res, typeof data === 'string' ? data : { data }),
      ],
    ])('%s gets the filtered data', async (_, method, wrap) => {
      const stack = [wrapping(method, wrap), filtering()];
      const handler = (_req, res) => res[method](ROW);
      await serve([place === 'before' ? stack : stack.reverse(), handler])
        .http.get('/')
        .expect(200, { data: SENT });
    });
  });

  test('an error handler is filtered after a wrapper has put the method back and failed', async () => {
    const failing = (_req, res, next) => {
      const { json } = res;
      res.json = () => setImmediate(() => next(Object.assign(res, { json }) && new Error('down')));
      next();
    };
    const onError = (error, _req, res, next) =>
      res.headersSent ? next(error) : res.status(500).json(ROW);
    await serve([filtering({ 200: User, 500: User }), failing, sending(ROW), onError])
      .http.get('/')
      .expect(500, SENT);
  });

  test('a call beside one that waits in a wrapper is filtered too', async () => {
    let isFirst = true;
    const holding = wrapping(
      'json',
      (json, res) => (data) => (isFirst ? (isFirst = false) : json.call(res, data)),
    );
    await serve([holding, filtering(), (_req, res) => (res.json(ROW), res.json({ ...ROW }))])
      .http.get('/')
      .expect(200, SENT);
  });

  test("the JSON settings, jsonp and a sub-app's own json apply", async () => {
    const inner = express()
      .set('json spaces', 1)
      .set('json escape', true)
      .set('json replacer', (key, value) => (key === 'user_id' ? 2 : value));
    inner.response.json = function (data) {
      return express.response.json.call(this, [data]);
    };
    inner.get('/:method', (req, res) => res[req.params.method]({ ...ROW, name: '<' }));
    const http = request(express().use(filtering(), inner));
    const object = '{\n "user_id": 2,\n "name": "\\u003c"\n}';
    await http.get('/send').expect(200, `[\n ${object.replaceAll('\n', '\n ')}\n]`);
    expect((await http.get('/jsonp?callback=f')).text).toContain(`f(${object})`);
  });

  test('with Zod, the response is sent when res.json returns', async () => {
    const handler = (_req, res) => res.json(ROW).end();
    await serve([filtering({ 200: z.object({ id: z.int() }) }), handler])
      .http.get('/')
      .expect(200, { id: 1 });
  });

  test('a mismatch in a callback goes to the nearest error handler', async () => {
    const late = (_req, res) => void setImmediate(() => res.json({}));
    const onError = (text) => (error, _req, res, next) =>
      res.headersSent ? next(error) : res.send(text);
    const router = express.Router().get('/router', late).use(onError('router'));
    const http = request(
      express()
        .get('/route', filtering(), late, onError('route'))
        .use(filtering(), router, onError('app')),
    );
    for (const place of ['route', 'router']) await http.get(`/${place}`).expect(500, place);
  });

  if (name === 'Express 4') {
    test.each([
      ['json', [201, ROW]],
      ['json', [ROW, 201]],
      ['send', [201, ROW]],
      ['send', [ROW, 201]],
    ])('res.%s(%j) has its status among the arguments', async (method, args) => {
      // With a listener, Express prints no warning.
      process.once('deprecation' as never, () => undefined);
      await serve([filtering({ 201: User }), (_req, res) => res[method](...args)])
        .http.get('/')
        .expect(201, SENT);
    });
  }
});
