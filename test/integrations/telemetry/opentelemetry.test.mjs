import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, test } from 'node:test';
import { trace } from '@opentelemetry/api';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { KoaInstrumentation } from '@opentelemetry/instrumentation-koa';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { Struct, t } from 'structgate';
import * as onExpress from 'structgate/express';
import * as onKoa from 'structgate/koa';
import request from 'supertest';

const spans = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(spans)] }).register();

const require = createRequire(import.meta.url);
const Router = require('@koa/router');
const info = { title: 'Traced', version: '1' };
class User extends Struct({ id: t.int() }) {}

/** Patches a framework as its hook on `require` would. That hook misses one under an alias, such as express4. */
async function instrumented(instrumentation, framework, act) {
  const [{ patch, unpatch }] = instrumentation.getModuleDefinitions();
  patch(framework);
  try {
    await act();
  } finally {
    unpatch(framework);
  }
}

/** The layers have spans only inside a request's own. */
async function spansOf(listener, path) {
  spans.reset();
  const traced = (req, res) =>
    trace.getTracer('test').startActiveSpan('request', () => listener(req, res));
  await request(traced)
    .get(path)
    .set('X-Tenant', 'a')
    .set('Authorization', 'Bearer a')
    .expect(200, { id: 1 });
  return spans.getFinishedSpans();
}

const guardsOf = ({ auth, validate }) => ({
  tenant: validate({ headers: { 'x-tenant': t.string() } }),
  signedIn: validate({ auth: auth.bearer(() => true) }),
  show: validate({ params: { id: t.int() } }, { responses: { 200: User } }).handle(
    ({ params }) => params,
  ),
});

for (const name of ['express4', 'express']) {
  test(`on ${name}, the document and the audit are whole`, async () => {
    const express = require(name);
    const { audit, docs, openapi } = onExpress;
    function build() {
      const { tenant, signedIn, show } = guardsOf(onExpress);
      const [app, users, hidden] = [express(), express.Router(), express.Router()];
      const mounts = { '/hidden': hidden.get('/:id', show) };
      app.use(docs(app, { info, mounts })).use(tenant);
      app.use('/users', users.use(signedIn).get('/:id', show)).use(/^\/hidden/, hidden);
      return {
        app,
        document: openapi(app, { info, mounts }),
        findings: audit(app, { auth: true, mounts }),
      };
    }
    const plain = build();
    assert.deepEqual(
      plain.document.paths['/users/{id}'].get.parameters.map((each) => each.name),
      ['id', 'x-tenant'],
    );
    assert.deepEqual(
      plain.findings.map(({ path }) => path),
      ['/hidden/:id'],
    );

    await instrumented(new ExpressInstrumentation({ enabled: false }), express, async () => {
      const { app, document, findings } = build();
      assert.deepEqual([document, findings], [plain.document, plain.findings]);
      await request(app).get('/docs/openapi.json').expect(200, plain.document);
      assert.ok((await spansOf(app, '/users/1')).length > 0);
    });
  });
}

for (const name of ['koa2', 'koa']) {
  describe(`on ${name}`, () => {
    const Koa = require(name);
    const { audit, docs, openapi } = onKoa;
    function routerOf() {
      const { tenant, signedIn, show } = guardsOf(onKoa);
      const users = new Router({ sensitive: true }).use(signedIn).get('/:id', show);
      return new Router({ sensitive: true }).use(tenant).use('/users', users.routes());
    }
    const whole = openapi(routerOf(), { info });
    const under = (config, act) =>
      instrumented(new KoaInstrumentation({ enabled: false, ...config }), Koa, act);
    const CAUSE = /OpenTelemetry.*before app\.use.*ignoreLayersType/;

    test('hidden guards are an error that names the cause', () =>
      under({}, () => {
        const router = routerOf();
        const app = new Koa().use(router.routes());
        for (const holder of [app, router]) {
          assert.throws(() => openapi(holder, { info }), CAUSE);
          assert.throws(() => audit(holder), CAUSE);
        }
      }));

    test('so is a hidden guard of the app', () =>
      under({ ignoreLayersType: ['router'] }, () => {
        const app = new Koa().use(guardsOf(onKoa).tenant).use(routerOf().routes());
        assert.throws(() => openapi(app, { info }), CAUSE);
      }));

    test('and a route that was added after docs()', () =>
      under({}, async () => {
        const router = routerOf();
        const app = new Koa().use(docs(router, { info }));
        const failed = new Promise((resolve) => app.on('error', resolve));
        app.use(router.get('/late/:id', guardsOf(onKoa).show).routes());
        await request(app.callback()).get('/docs/openapi.json').expect(500);
        assert.match((await failed).message, CAUSE);
      }));

    test('the router, before it is mounted, gives the whole document and keeps its spans', () =>
      under({}, async () => {
        const router = routerOf();
        assert.deepEqual([openapi(router, { info }), audit(router, { auth: true })], [whole, []]);
        const app = new Koa().use(docs(router, { info })).use(router.routes());
        await request(app.callback()).get('/docs/openapi.json').expect(200, whole);
        assert.deepEqual(
          whole.paths['/users/{id}'].get.parameters.map((each) => each.name),
          ['id', 'x-tenant'],
        );
        const routes = (await spansOf(app.callback(), '/users/1')).map(
          (span) => span.attributes['http.route'],
        );
        assert.ok(routes.includes('/users/:id'));
      }));

    test('ignoreLayersType gives it for the app', () =>
      under({ ignoreLayersType: ['router', 'middleware'] }, () => {
        const app = new Koa().use((_ctx, next) => next()).use(routerOf().routes());
        assert.deepEqual([openapi(app, { info }), audit(app, { auth: true })], [whole, []]);
      }));
  });
}
