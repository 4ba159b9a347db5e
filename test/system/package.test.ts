import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { ROOT, scratchFolder, writeFiles } from '../support/scratch';

jest.setTimeout(600_000);

const scratch = scratchFolder(tmpdir());
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

const STRUCTS = `import { Struct, t, type Fields, type Schema } from 'structgate';
enum Tier { Free }
export class Login extends Struct({
  email: t.string().email(), age: t.int().nullable().default(null), tier: t.enum(Tier).byName().optional(),
  tags: t.set(t.string()).optional(), at: t.datetime().optional(), byId: t.map(t.bigint(), t.decimal(4, 2)).optional(),
  photo: t.file().optional(), home: t.object({ zip: t.number().transform(String) }).optional(),
}) {}
export const LoginPatch = Login.partial().extend({ of: t.array(Login) });
export const pageOf = <S extends Schema>(item: S) => Struct({ items: t.array(item), json: t.json(item), byId: t.record(t.int(), item) });
export const withId = <F extends Fields>(fields: F) => Struct(fields).extend({ id: t.int() }).partial();
export const copyOf = <F extends Fields>(fields: F, input: unknown) => Struct(fields).parse(input).toObject();
export const DeepPatch = Login.extend({ next: t.lazy<Login>(() => Login) }).partial({ deep: true }).atLeastOne();
export const next = DeepPatch.parse({ next: {} }).next;
export const standard = t.int()['~standard'];
export const { date, datetime, custom, literal } = t;
export const sample = () => LoginPatch.parse({}).toObject();
`;

const GUARDS = `import { Problem, problem, reply, response, sse, type Fields, type Schema } from 'structgate';
export const failing = validate({}, { responses: { 409: Problem, '4XX': response(Problem) } });
export const made = [problem(409), sse(1), failing.handle];
export const guard = validate(Login);
export const signedIn = auth.bearer((token) => ({ token }));
export const { require: narrow, of } = signedIn;
export const secured = validate({ auth: signedIn.optional() });
export const makers = [auth, auth.apiKey];
export const guardFor = <S extends Schema>(body: S) => validate({ body });
export const endpoint = validate(Login, { responses: { 200: Login, 202: response(null) } }).handle(({ body }) => (body.age ? body : reply(202)));
export const answering = <S extends Schema>(schema: S) => validate({}, { responses: { 200: schema } });
export const queryFor = <F extends Fields>(query: F) => validate({ query });`;

const CALL = `const server = app.listen(0, '127.0.0.1', async () => {
  const url = 'http://127.0.0.1:' + (server.address() as { port: number }).port;
  for (const email of ['a@b.de', 'nope']) {
    const answer = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ email }) });
    console.log(answer.status);
  }
  server.close();
});`;

const PROJECTS = {
  express: {
    type: 'module',
    packages: ['express@5', '@types/express@5'],
    absent: ['koa', '@types/koa'],
    route: `import express from 'express';
const app = express().post('/', guard, (req, res) => { res.send(req.dto.body.email.toUpperCase()); });`,
  },
  koa: {
    type: 'commonjs',
    packages: ['koa@3', '@types/koa@3'],
    // Koa's own types bring those of Express with them.
    absent: ['express'],
    route: `import Koa from 'koa';
const app = new Koa().use(guard).use((ctx) => { ctx.body = ctx.state.dto.body.email.toUpperCase(); });`,
  },
};

/** Installs the package into an empty project, and compiles a route there with declarations on. */
function install(name, framework, source) {
  const { type, packages, route } = PROJECTS[framework];
  const folder = join(scratch, name);
  const compilerOptions = {
    strict: true,
    module: 'node16',
    target: 'es2022',
    declaration: true,
    types: ['node'],
  };
  writeFiles(folder, {
    'package.json': JSON.stringify({ name, type, private: true }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'structs.ts': STRUCTS,
    'api.yaml': 'openapi: 3.1.0',
    'main.ts': `import { auth, validate } from 'structgate/${framework}';\nimport { Login } from './structs.js';\n${GUARDS}\n${route}\n${CALL}`,
  });
  run(folder, 'npm', 'install', '--prefer-offline', source, '@types/node@20', ...packages);
  expect(
    spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
      cwd: folder,
      encoding: 'utf8',
    }).stdout,
  ).toBe('');
  return folder;
}

describe('the tarball', () => {
  let packed;
  let copy;
  beforeAll(() => {
    // The copy has no dist/, so packing has to build it.
    copy = join(scratch, 'repository');
    const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').split(
      '\n',
    );
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(copy, file));
    }
    run(copy, 'git', 'init');
    run(copy, 'git', 'add', '.');
    run(
      copy,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '-m',
      'Copy',
    );
    // The install from a git URL fetches them all itself.
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
    [packed] = Object.values(
      JSON.parse(run(copy, 'npm', 'pack', '--json', '--silent', '--foreground-scripts=false')),
    );
  });

  test('holds only what users need', () => {
    const others = packed.files
      .map(({ path }) => path)
      .filter((path) => !/^dist\/.*\.(?:[cm]?js|d\.ts)$|^(?:docs|examples\/shop)\//.test(path));
    expect(others.sort()).toEqual(['LICENSE', 'README.md', 'package.json']);
  });

  test.each(Object.keys(PROJECTS))('runs a typed route with %s alone', (framework) => {
    const folder = install(`with-${framework}`, framework, join(copy, packed.filename));
    const { absent } = PROJECTS[framework];
    expect(absent.filter((name) => existsSync(join(folder, 'node_modules', name)))).toEqual([]);
    expect(node(folder, 'main.js')).toBe('200\n422\n');
  });

  // Koa itself cannot start under this flag.
  test('runs the Express route where eval is forbidden', () => {
    const flag = '--disallow-code-generation-from-strings';
    expect(node(join(scratch, 'with-express'), flag, 'main.js')).toBe('200\n422\n');
  });

  test('gives import and require the same classes, and only the public names', () => {
    const script = `import { createRequire } from 'node:module';
      for (const name of ['structgate', 'structgate/express', 'structgate/koa', 'structgate/locales', 'structgate/generate']) {
        const [imported, required] = [await import(name), createRequire(import.meta.url)(name)];
        console.log(Object.keys(required).filter((key) => imported[key] === required[key]).sort().join(' '));
      }`;
    const adapter =
      'audit auth createValidate docs dryRun dtoOf loader openapi problemHandler validate';
    expect(
      node(join(scratch, 'with-koa'), '--input-type=module', '-e', script).trim().split('\n'),
    ).toEqual([
      'DefinitionError Problem Struct ValidationError decode encode encodeRequest fail problem reply response safeDecode sse t toObject',
      adapter,
      adapter,
      'de en es fr',
      'generate',
    ]);
  });

  test.each([
    [['-e', "require('structgate/xml')"], 'fast-xml-parser'],
    [['node_modules/.bin/structgate', 'generate', '.'], 'ts-morph'],
    [['node_modules/.bin/structgate', 'generate', 'api.yaml'], 'yaml'],
  ])('without its peer, %j says what to install', (args, peer) => {
    expect(
      spawnSync(process.execPath, args, { cwd: join(scratch, 'with-koa'), encoding: 'utf8' }),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`npm install ${peer}`),
    });
  });

  test('a git URL installs as the tarball does', () => {
    expect(node(install('from-git', 'express', `git+file://${copy}`), 'main.js')).toBe(
      '200\n422\n',
    );
  });
});

test("a date does not depend on the server's zone", () => {
  const script =
    "console.log(require('structgate').t.datetime().parse('2025-06-01 12:00').toISOString())";
  const env = { ...process.env, TZ: 'Pacific/Auckland' };
  expect(execFileSync(process.execPath, ['-e', script], { cwd: ROOT, env, encoding: 'utf8' })).toBe(
    '2025-06-01T12:00:00.000Z\n',
  );
});

const inCheckout = (script) => node(ROOT, '-e', script).trim();

test('an import loads four files, and no package', () => {
  const loaded = inCheckout(`require('structgate'); require('structgate/express');
    console.log(Object.keys(require.cache).join())`);
  expect(loaded.split(',').map((path) => relative(ROOT, path).replaceAll(sep, '/'))).toEqual([
    'dist/core/index.js',
    'dist/shared/core.js',
    'dist/adapters/express/index.js',
    'dist/shared/adapters.js',
  ]);
});

test('a stack trace has the names of the source, and lines that can be read', () => {
  const stack = inCheckout(`try { require('structgate').t.int().parse(''); }
    catch ({ stack }) { console.log(stack); }`);
  const [, file, line] = /at IntType\.parse \((.*):(\d+):\d+\)/.exec(stack);
  expect(readFileSync(file, 'utf8').split('\n')[line - 1].trim()).toMatch(/^return .{10,100};$/);
});
