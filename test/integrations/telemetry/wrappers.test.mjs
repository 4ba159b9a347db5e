import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { buildSync } from 'esbuild';

const require = createRequire(import.meta.url);

/** Runs a program as a bundle, which also gives it a framework of its own to patch. */
function bundled(contents, { express, minify, keepNames }) {
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    alias: { express },
    bundle: true,
    platform: 'node',
    write: false,
    logLevel: 'error',
    minify,
    keepNames,
  }).outputFiles;
  const module = {};
  new Function('module', 'require', text)(module, require);
  return module.exports;
}

const APP = `
  const express = require('express');
  const { t } = require('structgate');
  const { audit, auth, openapi, validate } = require('structgate/express');
  const handler = () => {};
  const users = express.Router().use(validate({ auth: auth.bearer(handler) }));
  users.get('/:id', validate({ params: { id: t.int() } }, { responses: { 200: null } }).handle(handler));
  const hidden = express.Router().get('/', validate({}), handler);
  const admin = express().delete('/users', handler);
  const app = express()
    .use(express.json(), require('connect')().use('/open', handler))
    .use('/users', users)
    .use(/^\\/hidden/, hidden)
    .use('/admin', admin)
    .get('/wrapped', require('express-async-handler')(validate({})), handler);
  const look = (options) => ({
    document: openapi(app, { info: { title: 'a', version: '1' }, ...options }),
    findings: audit(app, { auth: true, ...options }).map(({ path, code }) => path + ' ' + code),
  });
  module.exports = { look, hidden, admin };`;

for (const [express, patch] of [
  ['express', ''],
  ['express4', ''],
  ['express4', "require('express-async-errors');"],
]) {
  for (const minify of [false, true]) {
    test(`${express} ${patch} ${minify ? 'minified' : 'as it is'}`, () => {
      const { look, hidden, admin } = bundled(patch + APP, { express, minify });
      const { document, findings } = look({ mounts: { '/hidden': hidden, '/admin': admin } });
      assert.deepEqual(Object.keys(document.paths), ['/users/{id}', '/hidden']);
      assert.deepEqual(document.paths['/users/{id}'].get.security, [{ bearerAuth: [] }]);
      assert.deepEqual(findings.sort(), [
        '/admin/users unguarded',
        '/hidden/ unguarded',
        '/wrapped unguarded',
      ]);

      if (patch && minify) assert.throws(() => look({}), /express-async-errors.*mounts/);
      else {
        assert.throws(() => look({ mounts: { '/hidden': hidden } }), /sub-app at \/admin.*mounts/);
      }
    });
  }
}

test('with its names kept, a minified sub-app is found behind express-async-errors', () => {
  const options = { express: 'express4', minify: true, keepNames: true };
  const { look, hidden } = bundled(`require('express-async-errors');${APP}`, options);
  assert.throws(() => look({ mounts: { '/hidden': hidden } }), /sub-app at \/admin/);
});
