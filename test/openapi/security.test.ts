import Router from '@koa/router';
import { validate as validateDocument } from '@readme/openapi-parser';
import express from 'express';
import Koa from 'koa';
import { t } from 'structgate';
import * as forExpress from 'structgate/express';
import * as koa from 'structgate/koa';
import request from 'supertest';
import { routerKits } from '../support/routers';

const info = { title: 'a', version: '1' };
const find = () => true;
const handler = () => undefined;
const findingsOf = (findings) => findings.map(({ path, code }) => `${path} ${code}`);

describe.each(routerKits)(
  '$name',
  ({ auth, validate, openapi, audit, router, appOf, optionalId }) => {
    function appWith(add) {
      const routes = router();
      add(routes);
      return appOf(() => [], routes).app;
    }

    /** Each item is the guards of a route. */
    async function documentOf(items, options = {}) {
      const app = appWith((routes) =>
        items.forEach((guards, index) => routes.get(`/${index}`, ...[guards].flat(), handler)),
      );
      const document = openapi(app, { info, ...options });
      expect(await validateDocument(structuredClone(document))).toMatchObject({ valid: true });
      const operations = Object.values(document.paths).map(({ get }) => get);
      return {
        schemes: document.components.securitySchemes,
        operations,
        security: operations.map(({ security }) => security),
      };
    }

    const oauth = {
      type: 'oauth2',
      flows: {
        clientCredentials: { tokenUrl: 'https://example.com/token', scopes: { read: 'Read' } },
      },
    };

    test('each maker has its scheme, and two that differ do not share a name', async () => {
      const sources = [
        auth.bearer(find),
        auth.bearer(find, { description: 'Staff', scheme: { bearerFormat: 'JWT' } }),
        auth.bearer(find, { realm: 'other' }),
        auth.bearer(find, { name: 'OAuth', scheme: oauth }),
        auth.basic(find),
        auth.apiKey({ header: 'X-Key' }, find),
        auth.apiKey({ cookie: '$id' }, find),
        auth.custom(find, { scheme: { type: 'mutualTLS' } }),
        auth.custom(find, { name: 'Unknown' }),
      ];
      const { schemes, security } = await documentOf(
        sources.map((source) => validate({ auth: source })),
      );
      expect(schemes).toEqual({
        bearerAuth: { type: 'http', scheme: 'bearer' },
        bearerAuth2: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT', description: 'Staff' },
        OAuth: oauth,
        basicAuth: { type: 'http', scheme: 'basic' },
        'X-Key': { type: 'apiKey', in: 'header', name: 'X-Key' },
        _id: { type: 'apiKey', in: 'cookie', name: '$id' },
        customAuth: { type: 'mutualTLS' },
      });
      const names = [
        'bearerAuth',
        'bearerAuth2',
        'bearerAuth',
        'OAuth',
        'basicAuth',
        'X-Key',
        '_id',
        'customAuth',
      ];
      expect(security).toEqual([...names.map((name) => [{ [name]: [] }]), undefined]);
      const clash = [auth.bearer, auth.basic].map((make) =>
        validate({ auth: make(find, { name: 'A' }) }),
      );
      await expect(documentOf(clash)).rejects.toThrow(/differ have the name A/);
    });

    test('security says what all the guards need, with the scopes of the route', async () => {
      const [user, key] = [
        auth.bearer(find, { name: 'User' }),
        auth.apiKey({ header: 'Key' }, find),
      ];
      const guard = (source, openapi?) => validate({ auth: source }, { openapi });
      const { schemes, security } = await documentOf(
        [
          guard(user.optional()),
          [guard(user.optional()), guard(user)],
          [guard(key), guard(user.optional())],
          guard(user, { security: [{ User: ['read'] }] }),
          guard(user.optional(), { security: [{ User: ['read'] }] }),
          guard(user, { security: [] }),
          validate({ auth: user, headers: { authorization: t.string() } }),
        ],
        { components: { securitySchemes: { User: oauth } }, security: [{ User: ['read'] }] },
      );
      expect(schemes.User).toEqual(oauth);
      expect(security).toEqual([
        [{ User: [] }, {}],
        [{ User: [] }],
        [{ Key: [], User: [] }, { Key: [] }],
        [{ User: ['read'] }],
        [{ User: ['read'] }, {}],
        [{ User: [] }],
        [{ User: [] }],
      ]);
    });

    test("the app's own scheme of the same kind and the default name is used", async () => {
      const securitySchemes = {
        bearerAuth: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
      };
      const { schemes } = await documentOf([validate({ auth: auth.bearer(find) })], {
        components: { securitySchemes },
      });
      expect(schemes).toEqual(securitySchemes);
    });

    test('audit is not misled by a guard that does not protect a route', () => {
      const source = auth.bearer(find);
      const [signedIn, endpoint] = [validate({ auth: source }), validate({}).handle(handler)];
      const app = appWith((routes) => {
        routes.get('/late', validate({}), handler, signedIn);
        routes.get('/later', endpoint, signedIn, handler);
        routes.all('/users/:id', signedIn);
        routes.get(`/users${optionalId}`, endpoint);
        routes.get('/optional', validate({ auth: source.optional() }), handler);
        routes.all(
          '/forgotten',
          validate({ auth: source.optional() }, { openapi: { security: [] } }),
        );
        routes.get('/forgotten', endpoint);
      });
      expect(findingsOf(audit(app, { auth: true }))).toEqual([
        '/late unguarded',
        '/later unguarded',
        `/users${optionalId} skippable_guard`,
        '/forgotten unguarded',
      ]);
    });

    test('the 401 is described, and for require the 403', async () => {
      const sources = [auth.custom(find).optional(), auth.basic(find).require(find)];
      const { operations } = await documentOf(sources.map((source) => validate({ auth: source })));
      expect(operations.map(({ responses }) => Object.keys(responses))).toEqual([
        ['401', '2XX'],
        ['401', '403', '2XX'],
      ]);
      expect(Object.keys(operations[1].responses[403].content)).toEqual([
        'application/problem+json',
      ]);
    });

    test('audit finds the routes without auth, if it is asked to', () => {
      const signedIn = validate({ auth: auth.bearer(find) });
      const app = appWith((routes) => {
        routes.get('/own', signedIn, handler);
        routes.get('/public', validate({}, { openapi: { security: [] } }), handler);
        routes.get('/claimed', validate({}, { openapi: { security: [{ Key: [] }] } }), handler);
        routes.get('/hidden', validate({}, { openapi: false }), handler);
        routes.get('/bare', handler);
        routes.all('/shared', signedIn);
        routes.get('/shared', validate({}), handler);
      });
      expect(findingsOf(audit(app, { auth: true }))).toEqual([
        '/claimed unguarded',
        '/hidden unguarded',
        '/bare unguarded',
      ]);
      expect(findingsOf(audit(app))).toEqual(['/bare unguarded']);
    });
  },
);

describe('an auth guard that @koa/router can skip', () => {
  const signedIn = koa.validate({ auth: koa.auth.bearer(find) });
  const routerOf = (options) => new Router({ prefix: '/api', ...options });
  const withRoute = (router) =>
    router.get(
      '/a',
      koa.validate({}).handle(() => 1),
    );
  const byUse = (options) => [withRoute(routerOf(options).use(signedIn))];
  const byRoute = (options) => [withRoute(routerOf(options).all('/a', signedIn))];

  test.each([
    [byUse({}), true],
    [byUse({ sensitive: true }), false],
    [byUse({ sensitive: true, exclusive: true }), true],
    [[new Router().use('/api', withRoute(new Router().use(signedIn)).routes())], true],
    [byRoute({}), false],
    [byRoute({ host: '127.0.0.1' }), false],
    [[routerOf({ host: 'admin' }).all('/a', signedIn), withRoute(routerOf())], true],
    [[routerOf({ strict: true }).all('/a', signedIn), withRoute(routerOf())], true],
    [byRoute({ exclusive: true }), true],
    [[routerOf({ sensitive: true }).all('/a', signedIn), withRoute(routerOf())], true],
  ])('is reported, and no other (%#)', async (routers, isSkipped) => {
    const app = new Koa();
    for (const router of routers) app.use(router.routes());
    const send = (path) => request(app.callback()).get(path);
    const statuses = (await Promise.all(['/api/a', '/API/a', '/api/a/'].map(send))).map(
      ({ status }) => status,
    );
    const codes = koa.audit(app, { auth: true }).map(({ code }) => code);
    expect([statuses.includes(200), codes.includes('skippable_guard')]).toEqual([
      isSkipped,
      isSkipped,
    ]);
  });
});

describe('an auth guard on Express', () => {
  const signedIn = forExpress.validate({ auth: forExpress.auth.bearer(find) });
  const endpoint = forExpress.validate({}).handle(() => 1);
  const child = (options?) => express.Router(options).get('/a', endpoint);
  const sensitive = () => express.Router({ caseSensitive: true });

  test.each([
    [(app) => app.use('/api', signedIn).use('/api', child()), false],
    [(app) => app.use('/api', express.Router().use(signedIn).use(child())), false],
    [(app) => app.use(sensitive().use('/api', signedIn).use('/api', child())), false],
    [(app) => app.use('/:tenant', signedIn).get('/:tenant/*rest', endpoint), false],
    [(app) => app.use(signedIn).get(/a/, endpoint), false],
    [(app) => app.use(sensitive().use('/api', signedIn)).use('/api', child()), true],
    [(app) => app.use(sensitive().all('/api/a', signedIn).use('/api', child())), true],
    [(app) => app.all('/api/:id', signedIn).get('/api/*rest', endpoint), true],
    [(app) => app.get('/', signedIn).get(/a/, endpoint), true],
  ])('is reported where a request can skip it (%#)', async (add, isSkipped) => {
    const app = add(express());
    const paths = ['/api/a', '/API/a', '/api/A', '/api/a/', '/api/a/b'];
    const sent = await Promise.all(paths.map((path) => request(app).get(path)));
    const codes = forExpress.audit(app, { auth: true }).map(({ code }) => code);
    expect([sent.some(({ status }) => status === 200), codes]).toEqual([
      isSkipped,
      isSkipped ? ['skippable_guard'] : [],
    ]);
  });
});
