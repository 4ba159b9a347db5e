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

beforeAll(() => {
  tarball = pack(scratch);
});
beforeEach(async () => {
  folder = join(scratch, String(expect.getState().currentTestName).replace(/\W+/g, '-'));
  reader = await newcomer(folder, tarball);
});
afterEach(() => reader.stop());

test('the README', async () => {
  // .ci/run runs the commands for a clone.
  await reader.follow(textOf('README.md').replace(/^## In a clone.*?(?=^## )/ms, ''));

  const server = join(folder, 'server.ts');
  expect(readFileSync(server, 'utf8')).toContain('structgate/koa');
  expect(packageTypeErrors(ts, [server])).toEqual([]);
  expect(reader.requests).toHaveLength(2);
  for (const [command, shown] of reader.requests) await reader.send(command, shown);
});

test('Getting started', async () => {
  await reader.follow(textOf('docs/start/getting-started.md'));
  expect(reader.requests).toHaveLength(6);

  const { body } = await request(reader.url).get('/docs/openapi.json');
  expect(Object.values<object>(body.paths).flatMap(Object.keys)).toHaveLength(4);

  const app = join(folder, 'app.ts');
  writeFileSync(app, readFileSync(app, 'utf8').replace('return note;', 'return { id: note.id };'));
  expect(() => reader.run('npx tsc --noEmit')).toThrow(/'text' is missing/);
});

test('Start from an OpenAPI document', async () => {
  const page = textOf('docs/guides/from-openapi.md');
  await reader.follow(page);
  expect(reader.requests).toHaveLength(2);
  expect(packageTypeErrors(ts, [join(folder, 'server.ts'), join(folder, 'audit.test.ts')])).toEqual(
    [],
  );

  const generated = reader.run('cat api/schemas.ts api/operations.ts');
  const shown = Array.from(
    page.matchAll(/^```typescript\n(export .*?)^```/gms),
    ([, code]) => code,
  );
  expect(shown.map((code) => generated.includes(code))).toEqual([true, true]);

  const document = join(folder, 'openapi.yaml');
  writeFileSync(document, readFileSync(document, 'utf8').replace('/books:', '/titles:'));
  expect(() => reader.run('npx structgate generate openapi.yaml --out api --check')).toThrow(
    /not up to date/,
  );
  expect(() => reader.run('npx tsx --test audit.test.ts')).toThrow(/missing_operation/);
});

test('a copy of the shop', async () => {
  await reader.follow(textOf('examples/shop/README.md'));

  const printed = await reader.start('npx tsx src/server.ts', /}\n/);
  const admin = JSON.parse(printed.slice(printed.indexOf('{')));
  const { body } = await request(reader.url).post('/sessions').send(admin).expect(201);
  const me = await request(reader.url).get('/me').auth(body.token, { type: 'bearer' });
  expect(me.body.role).toBe('admin');
});
