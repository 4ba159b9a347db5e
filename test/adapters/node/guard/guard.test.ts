import createError from 'http-errors';
import { DefinitionError, Struct, t } from 'structgate';
import { de, fr } from 'structgate/locales';
import * as v from 'valibot';
import { z } from 'zod';
import { errorsOf, frameworks } from '../../../support/frameworks';

class Named extends Struct({ name: t.string() }) {}

describe.each(frameworks)(
  '$name',
  ({ validate, createValidate, dtoOf, serve, step, parsers, isKoa }) => {
    test('hands over frozen DTOs of the validated sources, and leaves the body alone', async () => {
      const app = serve([parsers.usual, validate({ params: { id: t.int() }, body: Named })], {
        path: '/:id',
      });
      await app.http.post('/7?page=1').send({ name: 'a', extra: 1 }).expect(204);
      const [{ dto, shared, body }] = app.seen;
      expect(dto).toStrictEqual({ params: { id: 7 }, body: new Named({ name: 'a' }) });
      expect(shared).toBe(dto);
      expect(body).toEqual({ name: 'a', extra: 1 });
      expect([dto, dto.params, body].map(Object.isFrozen)).toEqual([true, true, false]);
    });

    test('answers with an RFC 9457 problem, and calls no handler', async () => {
      const app = serve([
        validate(t.object({ items: t.array(t.object({ quantity: t.int().min(1) })) }), {
          strict: true,
        }),
      ]);
      const response = await app.http
        .post('/')
        .send({ items: [{ quantity: 1 }, { quantity: 0 }], 'a/~ é\ud800': 1 });
      expect(response.headers['content-type']).toBe('application/problem+json');
      expect([response.status, app.seen]).toEqual([422, []]);
      expect(response.body).toEqual({
        type: 'about:blank',
        title: 'Unprocessable Content',
        status: 422,
        detail: 'The request has 2 errors.',
        errors: [
          {
            in: 'body',
            field: 'items[1].quantity',
            pointer: '#/items/1/quantity',
            code: 'too_small',
            message: 'must be at least 1',
            params: { min: 1 },
          },
          {
            in: 'body',
            field: 'a/~ é\ud800',
            pointer: '#/a~1~0%20%C3%A9%EF%BF%BD',
            code: 'unknown_key',
            message: 'is not a known field',
          },
        ],
      });
    });

    test('checks every source in order, with one maxErrors for all', async () => {
      const n = { n: t.int() };
      const sources = { body: n, cookies: n, headers: n, query: n, params: n };
      const all = await serve([validate(sources)]).http.post('/');
      expect(all.body.errors.map((error) => error.in)).toEqual([
        'params',
        'query',
        'headers',
        'cookies',
        'body',
      ]);
      const cut = await serve([validate(sources, { maxErrors: 2, status: 400 })])
        .http.post('/')
        .expect(400);
      expect(cut.body).toMatchObject({
        title: 'Bad Request',
        status: 400,
        truncated: true,
        errors: { length: 2 },
      });
    });

    test('strict holds for the body and the query alone', async () => {
      const guard = validate(
        { params: {}, query: {}, headers: {}, cookies: Struct({}, { strict: true }), body: {} },
        { strict: true },
      );
      const response = await serve([guard], { path: '/:x' })
        .http.post('/1?x=1')
        .set('Cookie', 'x=1')
        .send({ x: 1 });
      expect(errorsOf(response)).toEqual(['query x unknown_key', 'body x unknown_key']);
    });

    test('stacked guards add and replace, and dtoOf gives each its own', async () => {
      const [first, second] = [
        validate({ query: { n: t.int() }, body: Named }),
        validate(t.object({ age: t.int() })),
      ];
      const app = serve([first, second]);
      await app.http.post('/?n=1').send({ name: 'a', age: 3 }).expect(204);
      const [{ dto, subject }] = app.seen;
      expect(dto).toEqual({ query: { n: 1 }, body: { age: 3 } });
      expect(dtoOf(subject, first).body).toBeInstanceOf(Named);
      expect(() => dtoOf(subject, validate(Named))).toThrow('has not passed');
    });

    test("a route's options beat createValidate's, and catalogues are merged", async () => {
      const own = createValidate({
        strict: true,
        status: 400,
        messages: { required: 'app', unknown_key: 'app' },
      });
      const response = await serve([
        own(Named, { status: 409, strict: undefined, messages: { required: 'route' } }),
      ])
        .http.post('/')
        .send({ x: 1 })
        .expect(409);
      expect(response.body.errors.map(({ message }) => message)).toEqual(['route', 'app']);
    });

    test.each([
      ['de-CH, fr;q=0.9', 'de', 'ist erforderlich'],
      ['de;q=0.1, fr', 'fr', 'est obligatoire'],
      ['en-GB, de;q=0.8', 'en', 'own'],
      ['ja, de;q=0', 'en', 'own'],
      ['constructor', 'en', 'own'],
    ])('Accept-Language %s gives %s', async (header, language, message) => {
      const guard = validate(Named, { locales: { de, fr }, messages: { required: 'own' } });
      const response = await serve([guard]).http.post('/').set('Accept-Language', header);
      expect(response.body.errors[0].message).toBe(message);
      expect(response.headers).toMatchObject({
        'content-language': language,
        vary: 'Accept-Language',
      });
    });

    describe('rules', () => {
      test("get the context, made once, and their own source's root", async () => {
        const context = jest.fn((subject) => Promise.resolve({ user: subject.headers.from }));
        const info = t.string().transform((_, given) => given);
        const app = serve([validate({ query: { a: info }, body: { b: info } }, { context })]);
        await app.http.post('/?a&x[y]=1').set('From', 'ada').send({ b: '' });
        expect(app.dto().query.a).toEqual({
          context: { user: 'ada' },
          root: { a: '', x: { y: '1' } },
        });
        expect(app.dto().body.b.root).toEqual({ b: '' });
        expect(context).toHaveBeenCalledTimes(1);
      });

      test('that are async wait for every source', async () => {
        const rule = jest.fn(() => false);
        const app = serve([validate({ query: { a: t.int().checkAsync(rule) }, body: Named })]);
        expect(errorsOf(await app.http.post('/?a=1'))).toEqual(['body name required']);
        expect(rule).not.toHaveBeenCalled();
        expect(errorsOf(await app.http.post('/?a=1').send({ name: 'a' }))).toEqual([
          'query a custom',
        ]);
      });

      test.each([undefined, 'route', createError(404), new Error('down')])(
        'that throw %p give a 500 with a cause',
        async (thrown) => {
          const fail = () => {
            throw thrown as Error;
          };
          const guards = [
            validate(t.unknown().check(fail)),
            validate(t.unknown().checkAsync(() => Promise.resolve().then(fail))),
            validate(t.unknown(), { context: fail }),
            validate(z.unknown().transform(fail)),
          ];
          for (const guard of guards) {
            const app = serve([guard], { handlesProblems: true });
            await app.http.post('/').expect(500);
            expect(app.errors).toMatchObject([{ status: 500, expose: false, cause: thrown }]);
          }
        },
      );

      test('in a handler, a ValidationError stays a 500', async () => {
        const response = await serve([step(() => Named.parse({}))], {
          handlesProblems: true,
        }).http.get('/');
        expect(response.status).toBe(500);
      });
    });

    describe('onError', () => {
      test("'throw' hands an http-errors error to the framework", async () => {
        const guard = validate(Named, { onError: 'throw' });
        const app = serve([guard]);
        await app.http.post('/').expect(422);
        expect(createError.isHttpError(app.errors[0])).toBe(true);
        const handled = await serve([guard], { handlesProblems: true }).http.post('/').expect(422);
        expect(handled.body).toEqual(app.errors[0].problem);
      });

      test('a function answers', async () => {
        const onError = isKoa
          ? (problem, ctx) => (ctx.body = [problem.detail])
          : (problem, _req, res) => res.json([problem.detail]);
        const response = await serve([validate(Named, { onError })])
          .http.post('/')
          .expect(422);
        expect(response.body).toEqual(['The request has 1 error.']);
      });

      test.each([undefined, 'route'])(
        'a function that rejects with %p lets nothing through',
        async (reason) => {
          const app = serve([validate(Named, { onError: jest.fn().mockRejectedValue(reason) })]);
          await app.http.post('/').expect(500);
          expect(app.seen).toEqual([]);
        },
      );
    });

    test.each([
      [
        'Zod',
        z.object({ ids: z.array(z.string().min(2, 'short')).transform((ids) => ids.sort()) }),
      ],
      [
        'async Zod',
        z.object({
          ids: z.array(z.string().refine((id) => Promise.resolve(id.length > 1), 'short')),
        }),
      ],
      ['Valibot', v.object({ ids: v.array(v.pipe(v.string(), v.minLength(2, 'short'))) })],
    ])('takes a %s schema, with its own strictness and messages', async (_, schema) => {
      const app = serve([validate({ query: schema, body: schema }, { strict: true })]);
      await app.http
        .post('/?ids[0]=aa&x')
        .send({ ids: ['bb'], x: 1 })
        .expect(204);
      expect(app.dto()).toEqual({ query: { ids: ['aa'] }, body: { ids: ['bb'] } });
      const response = await app.http.post('/?ids[]=aa').send({ ids: ['b'] });
      expect(response.body.errors).toEqual([
        { in: 'body', field: 'ids[0]', pointer: '#/ids/0', code: 'custom', message: 'short' },
      ]);
    });

    test.each([
      [{ name: t.string() }, {}, /t\.object/],
      [{ query: t.string() }, {}, /t\.object/],
      [{ body: undefined }, {}, /body must be/],
      [Named, { responses: { 99: null } }, /responses/],
      [Named, { responses: { 200: 'ok' } }, /responses\.200 must be/],
      [Named, { responses: { 200: t.string().secret() } }, /200 response is a secret/],
      [undefined, {}, /takes a struct/],
      [{ query: { page: t.int().min(2).max(1) } }, {}, /query\.page/],
      [{ headers: { a: t.int().alias('X-A'), b: t.int().alias('x-a') } }, {}, /a and b/],
      [Named, { stirct: true }, /stirct/],
      [Named, { status: 200 }, /status/],
      [Named, { accepts: ['xml'] }, /parsers/],
      [Named, { maxBodyBytes: '1mb' }, /maxBodyBytes/],
      [Named, { onError: 'next' }, /onError/],
    ])('refuses a mistake when it is mounted (%#)', (spec, options, reason) => {
      expect(() => validate(spec, options)).toThrow(DefinitionError);
      expect(() => validate(spec, options)).toThrow(reason);
    });
  },
);

test.each([
  [{ qeury: {} }, 'Did you mean query?'],
  [{ header: t.object({}) }, 'Did you mean headers?'],
  [{ Body: t.string() }, 'Did you mean body?'],
  [{ cookie: t.string() }, 'use t.object({ cookie })'],
  [{ address: {} }, 'use t.object({ address })'],
])('a key that is no source gets advice (%#)', (sources, advice) => {
  expect(() => frameworks[0].validate(sources)).toThrow(advice);
});
