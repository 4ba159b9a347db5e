// Prints what openapi and audit see under Sentry, which patches the whole process.
const { sentry, tracing, ignoreLayersType } = JSON.parse(process.argv[2]);

if (sentry) {
  const Sentry = require(sentry);
  Sentry.init({
    dsn: 'http://key@127.0.0.1/1',
    // Nothing leaves the process.
    transport: () => ({ send: () => Promise.resolve({}), flush: () => Promise.resolve(true) }),
    tracesSampleRate: tracing ? 1 : undefined,
    integrations: ignoreLayersType ? [Sentry.koaIntegration({ ignoreLayersType })] : [],
  });
}

const Router = require('@koa/router');
const express = require('express');
const Koa = require('koa');
const { t } = require('structgate');
const onExpress = require('structgate/express');
const onKoa = require('structgate/koa');

function look({ audit, openapi }, app) {
  try {
    const { paths } = openapi(app, { info: { title: 'a', version: '1' } });
    return { paths, findings: audit(app, { auth: true }) };
  } catch (error) {
    return error.message;
  }
}

const addRoutes = ({ auth, validate }, router) =>
  router.use(validate({ auth: auth.bearer(() => true) })).get(
    '/:id',
    validate({ params: { id: t.int() } }, { responses: { 200: null } }).handle(() => null),
  );

const router = addRoutes(onKoa, new Router({ sensitive: true }));
const seen = {
  express: look(onExpress, express().use('/users', addRoutes(onExpress, express.Router()))),
  koaRouter: look(onKoa, router),
  koaApp: look(onKoa, new Koa().use(router.routes())),
};
process.stdout.write(JSON.stringify(seen), () => process.exit());
