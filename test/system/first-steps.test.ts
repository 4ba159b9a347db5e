import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import ts from 'typescript';
import { newcomer } from '../support/newcomer';
import { pack } from '../support/pack';
import { textOf } from '../support/samples';
import { packageTypeErrors, scratchFolder } from '../support/scratch';

jest.setTimeout(300_000);

const scratch = scratchFolder(tmpdir());
let tarball;
let folder;
let reader;

async function follow(page, node = 24) {
  folder = join(scratch, String(expect.getState().currentTestName).replace(/\W+/g, '-'));
  reader = await newcomer(folder, tarball, node);
  await reader.follow(page);
}

function edit(name, from, to) {
  const path = join(folder, name);
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
}

const typeErrorsIn = (...names) =>
  packageTypeErrors(
    ts,
    names.map((name) => join(folder, name)),
    { noEmit: true, allowImportingTsExtensions: true },
  );

beforeAll(() => {
  tarball = pack(scratch);
});
afterEach(() => reader.stop());

test.each([24, 20])('the README, on Node %i', async (node) => {
  // .ci/run runs the commands for a clone.
  await follow(textOf('README.md').replace(/^## In a clone.*?(?=^## )/ms, ''), node);

  expect(reader.run('env node --version')).toContain(`v${node}.`);
  expect(readFileSync(join(folder, 'server.ts'), 'utf8')).toContain('structgate/koa');
  expect(typeErrorsIn('server.ts')).toEqual([]);
  expect(reader.requests).toHaveLength(2);
  for (const [command, shown] of reader.requests) await reader.send(command, shown);
});

test('Getting started, and then Typed clients', async () => {
  await follow(textOf('docs/start/getting-started.md'));
  expect(reader.requests).toHaveLength(6);

  const { body } = await request(reader.url).get('/docs/openapi.json');
  expect(Object.values<object>(body.paths).flatMap(Object.keys)).toHaveLength(3);

  await reader.follow(textOf('docs/guides/clients.md'));
  expect(reader.run('npx tsx show-note.ts')).toBe('Buy milk\n');
  expect(JSON.parse(reader.run('cat openapi.json'))).toEqual(body);
  expect(reader.run('cat api.d.ts')).toContain('/notes/{id}');
  expect(reader.run('npx tsc --version && npx tsc --noEmit')).not.toMatch(/Version [56]/);

  // The page's way for a project with the compiler's own defaults.
  reader.run('rm -r tsconfig.json client && npx tsc --init --rewriteRelativeImportExtensions');
  reader.run('npx -p typescript@6 -p @hey-api/openapi-ts openapi-ts -i ./openapi.json');
  expect(reader.run('npx tsc --noEmit')).toBe('');

  edit('app.ts', 'return note;', 'return { id: note.id };');
  expect(() => reader.run('npx tsc --noEmit')).toThrow(/'text' is missing/);
});

test('Move a live app', async () => {
  await follow(textOf('docs/guides/migrating.md'));
  expect(reader.requests).toHaveLength(3);
  expect(typeErrorsIn('server.ts', 'app.ts')).toEqual([]);
});

test('Start from an OpenAPI document', async () => {
  const page = textOf('docs/guides/from-openapi.md');
  await follow(page);
  expect(reader.requests).toHaveLength(1);
  expect(typeErrorsIn('server.ts', 'app.ts', 'audit.test.ts')).toEqual([]);

  const [, shown] = /^```typescript\n(export .*?)^```/ms.exec(page) ?? [];
  expect(reader.run('cat api/operations.ts')).toContain(shown);
  await request(reader.url)
    .post('/shelves/1/books')
    .auth('demo', { type: 'bearer' })
    .send({ title: '' })
    .expect(422);

  edit('openapi.yaml', '/books:', '/titles:');
  expect(() => reader.run('npx structgate generate openapi.yaml --out api --check')).toThrow(
    /not up to date/,
  );
  expect(() => reader.run('node --test audit.test.ts')).toThrow(/missing_operation/);
});

test('a copy of the shop', async () => {
  await follow(textOf('examples/shop/README.md'));

  const printed = await reader.start('node src/server.ts', /}\n/);
  const admin = JSON.parse(printed.slice(printed.indexOf('{')));
  const { body } = await request(reader.url).post('/sessions').send(admin).expect(201);
  const me = await request(reader.url).get('/me').auth(body.token, { type: 'bearer' });
  expect(me.body.role).toBe('admin');
});
