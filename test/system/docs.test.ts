import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { PAGES, samplesOf } from '../support/samples';
import {
  installTypeScript,
  packageTypeErrors,
  ROOT,
  scratchFolder,
  typeErrors,
  writeFiles,
} from '../support/scratch';

const scratch = scratchFolder();
const pages = PAGES.filter(samplesOf);

// One program is much faster than many, but a page that augments a module needs its own.
const importsKoaBody = (page) => samplesOf(page).includes("'koa-body'");
const augments = (page) => samplesOf(page).includes('declare module') || importsKoaBody(page);
const programs = [
  ...pages.filter(augments).map((page) => ({ name: page, pages: [page] })),
  { name: 'the other pages', pages: pages.filter((page) => !augments(page)) },
];

function writeSamples(folder, pages) {
  // jose has only ES modules.
  const nameOf = (page) => `${page}.${samplesOf(page).includes("'jose'") ? 'mts' : 'ts'}`;
  const files = pages.map((page) => [nameOf(page), samplesOf(page)]);
  return writeFiles(join(scratch, folder), Object.fromEntries(files));
}

test.each(programs)(
  'the samples of $name compile',
  ({ pages }) => {
    expect(typeErrors(writeSamples('current', pages))).toEqual([]);
  },
  120_000,
);

// In a process of its own, since the database loads WebAssembly in a way that Jest does not allow.
function outputOf(page, more, declared = '') {
  const [file] = writeFiles(scratch, {
    [`${page}.mjs`]: declared + transformSync(`${samplesOf(page)}\n${more}`, { loader: 'ts' }).code,
  });
  return execFileSync(process.execPath, [file], { encoding: 'utf8' });
}

test("the testing guide's tests pass", () => {
  expect(outputOf('docs/guides/testing.md', '')).toMatch(/ pass 3$/m);
});

test('a log prints a secret only where the page warns of it', () => {
  const lines = outputOf('docs/reference/secrets.md', '').trim().split('\n');
  expect(lines.map((line) => line.includes('"token":"abc"'))).toEqual([false, true]);
});

test('the database guide stores an order and sends it back', () => {
  const output = outputOf(
    'docs/guides/databases.md',
    `import express from 'express';
    import request from 'supertest';
    await db.execute('create table orders (id serial, total numeric(10, 2), pin text)');
    const sent = await request(express().use(createOrder)).post('/').send({ total: 19.9, pin: '1' });
    console.log(\`[\${sent.text}, \${encode(Invoice, row)}]\`);
    await db.$client.close();`,
  );
  expect(JSON.parse(output)).toEqual([{ id: 1, total: '19.90' }, {}]);
}, 120_000);

test('the authentication guide lets in whom it says, with the real packages', () => {
  const output = outputOf(
    'docs/guides/authentication.md',
    `import { SignJWT } from 'jose';
    import request from 'supertest';
    app.set('env', 'test').post('/login', (req, res) => res.json((req.session.userId = 'bob')));
    const sources = { greeting: signedIn.optional(), stock: partner, account: inSession };
    for (const [path, source] of Object.entries(sources)) {
      app.get('/' + path, validate({ auth: source }).handle(({ auth }) => auth?.id ?? 'guest'));
    }
    app.get('/admin/report', (req, res) => res.json({ by: admin.of(req).id }));
    const pinned = t.boolean().check((_, { context }) => context.user.role === 'admin');
    const context = (req) => ({ user: signedIn.of(req) });
    app.post('/posts', validate({ auth: signedIn, body: { pinned } }, { context }).handle(({ body }) => body));
    const sign = (id, expires = '1h', key = secret) =>
      new SignJWT({ sub: id }).setProtectedHeader({ alg: 'HS256' }).setExpirationTime(expires).sign(key);
    const as = async (sent, ...claims) => sent.auth(await sign(...claims), { type: 'bearer' });
    const [http, browser] = [request(app), request.agent(app)];
    const post = () => http.post('/posts').send({ pinned: true });
    await browser.post('/login');
    const sent = {
      valid: as(http.get('/me'), 'ada'),
      expired: as(http.get('/me'), 'ada', 1),
      forged: as(http.get('/me'), 'ada', '1h', new Uint8Array(32)),
      garbage: http.get('/me').auth('a.b.c', { type: 'bearer' }),
      deleted: as(http.get('/me'), 'eve'),
      outage: as(http.get('/me'), 'down'),
      admin: as(http.get('/admin/report'), 'ada'),
      member: as(http.get('/admin/report'), 'bob'),
      preflight: http.options('/admin/report').set('Access-Control-Request-Method', 'GET'),
      guest: http.get('/greeting'),
      known: as(http.get('/greeting'), 'bob'),
      key: http.get('/stock').set('X-Api-Key', 'key'),
      wrongKey: http.get('/stock').set('X-Api-Key', 'longer'),
      session: browser.get('/account'),
      noSession: http.get('/account'),
      pinned: as(post(), 'ada'),
      notPinned: as(post(), 'bob'),
    };
    const seen = {};
    for (const [name, each] of Object.entries(sent)) {
      const { status, body, headers } = await each;
      seen[name] = headers['access-control-allow-origin'] && (status === 200 ? body : status);
    }
    console.log(JSON.stringify(seen));`,
    `const env = { JWT_SECRET: 'x'.repeat(32), API_KEY: 'key', SESSION_SECRET: 'y' };
    const roles = { ada: 'admin', bob: 'member' };
    const users = {
      find: async (id) => (id === 'down' ? Promise.reject(new Error(id)) : roles[id] && { id, role: roles[id] }),
    };`,
  );
  expect(JSON.parse(output)).toEqual({
    valid: { id: 'ada' },
    expired: 401,
    forged: 401,
    garbage: 401,
    deleted: 401,
    outage: 500,
    admin: { by: 'ada' },
    member: 403,
    preflight: 204,
    guest: 'guest',
    known: 'bob',
    key: 'warehouse',
    wrongKey: 401,
    session: 'bob',
    noSession: 401,
    pinned: { pinned: true },
    notPinned: 422,
  });
});

describe('with the lowest TypeScript that the README names', () => {
  let lowest;
  beforeAll(() => {
    lowest = jest.requireActual(installTypeScript(join(scratch, 'lowest')));
  }, 120_000);

  test.each(programs)(
    'the samples of $name compile against the package',
    ({ pages }) => {
      // `tsc --init`, which Getting started runs, turns these on. With the first, the `body` that
      // koa-body adds to Node's request does not fit Express's. Only one page imports both.
      const isExact = !pages.some(importsKoaBody);
      const options = { exactOptionalPropertyTypes: isExact, noUncheckedIndexedAccess: true };
      expect(packageTypeErrors(lowest, writeSamples('samples', pages), options)).toEqual([]);
    },
    120_000,
  );

  test('so do the declarations of the package', () => {
    const files = readdirSync(join(ROOT, 'dist'), { recursive: true })
      .filter((name) => name.endsWith('.d.ts') && !/^cli.generate.(?!index|report)/.test(name))
      .map((name) => join(ROOT, 'dist', name));
    expect(packageTypeErrors(lowest, files, { skipLibCheck: false })).toEqual([]);
  });
});
