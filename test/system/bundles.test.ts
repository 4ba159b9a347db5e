import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT, scratchFolder, writeFiles } from '../support/scratch';

/** It is there to catch accidents. */
const BUDGET_BYTES = 42_000;

const scratch = scratchFolder(tmpdir());

const bundle = (contents, options = {}) =>
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    write: false,
    logLevel: 'error',
    ...options,
  }).outputFiles[0].text;

function inPage(script) {
  const page = { result: null, TextEncoder, TextDecoder };
  runInNewContext(script, page);
  return page.result;
}

test('the core bundles for a browser, and runs with none of Node', () => {
  const script = bundle(
    "import { t } from 'structgate'; import { de } from 'structgate/locales'; result = t.int().safeParse('', { messages: de });",
  );
  expect(inPage(script).issues[0].message).toBe('muss eine ganze Zahl sein');
});

test('a struct of three fields, minified and gzipped, is within the budget', () => {
  const script = bundle(
    `import { Struct, t } from 'structgate';
    class Login extends Struct({ email: t.string().email(), age: t.int(), stay: t.boolean() }) {}
    result = JSON.stringify(Login.parse({ email: 'a@b.de', age: 3, stay: true }));`,
    { minify: true },
  );
  expect(inPage(script)).toBe('{"email":"a@b.de","age":3,"stay":true}');
  expect(gzipSync(script).length).toBeLessThanOrEqual(BUDGET_BYTES);
});

test.each([
  ['browser', false],
  ['node', true],
])('a bundle of all of the core for %s generates code: %s', (platform, generates) => {
  const script = bundle(
    `import * as all from 'structgate';
    const Row = all.Struct({ ids: all.t.array(all.t.int()) });
    const row = new Row({ ids: [1] });
    result = [all.encode(Row, row), row.with({}).equals(row), row.toObject().ids[0], Object.keys(all).length > 0].join();`,
    { platform },
  );
  expect([inPage(script), script.includes('new Function')]).toEqual([
    '{"ids":[1]},true,1,true',
    generates,
  ]);
});

test('in a bundle, import and require give the same classes', () => {
  expect(
    inPage(bundle("import { t } from 'structgate'; result = t === require('structgate').t;")),
  ).toBe(true);
});

const APPS = {
  express: `import express from 'express';
    const app = express();
    app.use(docs(app, { info })).post('/', guard, (req, res) => res.json(req.dto.body));`,
  koa: `import Router from '@koa/router';
    import Koa from 'koa';
    const app = new Koa();
    app.use(docs(app, { info })).use(new Router().post('/', guard, (ctx) => { ctx.body = ctx.state.dto.body; }).routes());`,
};

test.each(Object.keys(APPS))(
  'a standalone bundle with %s serves all but the page, which says why',
  (name) => {
    const script = bundle(
      `import { Struct, t } from 'structgate';
    import { docs, validate } from 'structgate/${name}';
    class Login extends Struct({ email: t.string() }) {}
    const [info, guard] = [{ title: 'Sample', version: '1' }, validate(Login)];
    ${APPS[name]}
    const server = app.listen(0, '127.0.0.1', async () => {
      const call = (path, init) => fetch('http://127.0.0.1:' + server.address().port + path, init);
      const posted = await call('/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"email":"a"}' });
      const [document, page] = [await call('/docs/openapi.json'), await call('/docs')];
      console.log(JSON.stringify([await posted.json(), Object.keys((await document.json()).components.schemas), page.status, await page.text()]));
      server.close();
    });`,
      { platform: 'node', minify: true, keepNames: true },
    );
    const [file] = writeFiles(scratch, { [`${name}.cjs`]: script });
    expect(JSON.parse(execFileSync(process.execPath, [file], { encoding: 'utf8' }))).toEqual([
      { email: 'a' },
      ['Login', 'Problem'],
      500,
      expect.stringContaining('npm install swagger-ui-dist'),
    ]);
  },
);

test("a bundle that is an ES module loads Node's own modules at first use too", () => {
  const script = bundle(
    `import { response } from 'structgate';
    import { openapi, validate } from 'structgate/express';
    import express from 'express';
    const responses = { 200: response(null, { headers: { Vary: 'Origin' } }) };
    const app = express().all('/', validate({}, { responses }).handle(() => null));
    console.log(openapi(app, { info: { title: 'a', version: '1' } }).paths['/'].get.responses[200].description);`,
    { platform: 'node', format: 'esm', external: ['express'] },
  );
  const args = ['--input-type=module'];
  expect(execFileSync(process.execPath, args, { cwd: ROOT, input: script, encoding: 'utf8' })).toBe(
    'OK\n',
  );
});
