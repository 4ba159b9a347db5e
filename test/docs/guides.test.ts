import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import Koa from 'koa';
import request from 'supertest';
import { runSamples, textOf } from '../support/samples';
import { scratchFolder } from '../support/scratch';

const scratch = scratchFolder();
const run = (guide, names, edit?) => runSamples(scratch, `docs/guides/${guide}.md`, names, edit);

describe('Errors', () => {
  const { app, ownApp } = run('errors', ['app', 'ownApp']);

  test('sends a 409 and a 404 as problems', async () => {
    await request(app).post('/users').send({ email: 'bob@example.com' }).expect(201);
    const taken = await request(app).post('/users').send({ email: 'ada@example.com' }).expect(409);
    expect(taken.body.errors).toMatchObject([{ field: 'email', message: 'is taken' }]);
    await request(app)
      .get('/nothing')
      .expect(404)
      .expect('Content-Type', /problem/);
  });

  test('sends its own format', async () => {
    await request(ownApp)
      .post('/users')
      .send({})
      .expect(400, { message: 'The request has 1 error.', fields: ['email'] });
  });
});

describe('Load a record', () => {
  // Its own tests run as Jest's.
  const { app, router } = run('loaders', ['app', 'router'], (code) =>
    code.replace("import { test } from 'node:test';", ''),
  );
  const get = (path, token = 'token-1') => request(app).get(path).auth(token, { type: 'bearer' });

  test.each([
    ['/projects/7', 'none', 200],
    ['/projects/8', 'none', 404],
    ['/projects/x', 'none', 422],
    ['/projects/7/tasks/1', 'token-1', 200],
    ['/projects/7/tasks/2', 'token-1', 404],
    ['/projects/7/tasks/1', 'token-2', 403],
    ['/projects/8/tasks/1', 'none', 404],
    ['/tenants/acme/name', 'token-1', 200],
    ['/tenants/acme/name', 'token-2', 404],
    ['/tenants/acme/later', 'none', 401],
  ])('%s with %s is a %i', (path, token, status) => get(path, token).expect(status));

  test('works on Koa', async () => {
    const http = request(new Koa().use(router.routes()).callback());
    expect(Object.keys((await http.get('/projects/7').expect(200)).body)).toEqual(['id', 'name']);
    await http.get('/projects/8').expect(404);
  });
});

describe.each([
  ['a Zod schema', (code) => code],
  [
    'a struct',
    (code) =>
      `import { Struct } from 'structgate';\n${code}`
        .replace(
          /const NewUser = .*/,
          'class NewUser extends Struct({ email: t.string().email(), age: t.int().min(13).optional() }) {}',
        )
        .replace(
          /const User = .*/,
          'class User extends Struct({ id: t.int(), email: t.string() }) {}',
        ),
  ],
])('Migrating, with %s', (_, edit) => {
  const OLD_CODE = `const logged = [], log = { warn: (details) => logged.push(details) };
    const oldValidation = (req, res, next) => (req.body.email ? next() : res.status(400).json({ error: 'old' }));`;
  const { app, logged } = run(
    'migrating',
    ['app', 'logged'],
    (code) => `${OLD_CODE}\n${edit(code).replace(/^declare .*/gm, '')}`,
  );
  const ada = { email: 'ada@example.com', plan: 'pro' };
  const post = (step, body) => (
    logged.splice(0),
    request(app).post(`/step-${step}/users`).send(body)
  );

  test('step 1 changes nothing, and logs what the page shows', async () => {
    await post(1, ada).expect(201, { id: 1, ...ada, passwordHash: 'x1' });
    expect(logged).toEqual(
      JSON.parse(/```json(.*?)```/s.exec(textOf('docs/guides/migrating.md'))[1]),
    );
    await post(1, { ...ada, age: 9 }).expect(201);
    expect(logged[0]).toMatchObject({ stage: 'request', status: 400, errors: [{ field: 'age' }] });
    await post(1, {}).expect(400, { error: 'old' });
  });

  test.each([
    [2, { passwordHash: 'x1' }],
    [3, {}],
    [4, {}],
  ])('step %i keeps the error format, and sends %j beside the user', async (step, more) => {
    await post(step, ada).expect(201, { id: 1, email: ada.email, ...more });
    await post(step, { ...ada, age: 9 }).expect(400, { error: 'Invalid request', fields: ['age'] });
    expect(logged).toMatchObject([{ status: 400 }]);
  });
});

describe('PATCH', () => {
  const stored = { name: 'Ada', bio: 'Hello', settings: { theme: 'dark', digest: true } };
  const patch = (body) =>
    request(run('patch', ['app']).app)
      .patch('/profiles/1')
      .send(body);

  test.each([
    [{ name: 'Grace' }, { name: 'Grace' }],
    [{ bio: null }, { bio: null }],
    [{ settings: { digest: false } }, { settings: { theme: 'dark', digest: false } }],
  ])('%j changes nothing else', (body, changed) =>
    patch(body).expect(200, { ...stored, ...changed }),
  );

  test.each([{ name: null }, {}])('%j is rejected', (body) => patch(body).expect(422));
});

describe('Pagination', () => {
  const { app } = run('pagination', ['app']);

  test('sends the page that it shows', async () => {
    const [, path, shown] = /`GET (\S+)` returns:\s+```json(.*?)```/s.exec(
      textOf('docs/guides/pagination.md'),
    );
    await request(app).get(path).expect(200, JSON.parse(shown));
  });

  test('follows the cursor to the end', async () => {
    const { body } = await request(app).get('/feed?size=2');
    const last = await request(app).get(`/feed?size=2&after=${body.next}`);
    expect([body, last.body]).toMatchObject([
      { items: [{ id: 1 }, { id: 2 }], next: 2 },
      { items: [{ id: 3 }], next: null },
    ]);
  });
});

test('Uploads keeps the file that it moves', async () => {
  const [uploads, scans] = [join(scratch, 'uploads'), join(scratch, 'scans')];
  for (const folder of [uploads, scans]) mkdirSync(folder);
  const { app } = run('uploads', ['app'], (code) =>
    code.replaceAll("'uploads'", JSON.stringify(uploads)).replace('`scans', `\`${scans}`),
  );
  const { body } = await request(app).post('/scans').attach('scan', Buffer.from('a'), 'a.pdf');
  expect([readdirSync(uploads), readdirSync(scans)]).toEqual([[], [`${body.id}.pdf`]]);
});

test('Forms takes a form, and the JSON that a browser has encoded', async () => {
  const { app, submit } = run('forms', ['app', 'submit'], (code) =>
    code.replace("fetch('/signup',", 'Promise.resolve('),
  );
  const { body } = await submit();
  const signUp = (type, text) => request(app).post('/signup').type(type).send(text);
  const user = { email: 'a@example.com', newsletter: false };
  await signUp('form', 'email=a@example.com&password=12345678&age=').expect(200, user);
  await signUp('json', body).expect(200, { ...user, age: 36 });
});

test('the wrappers of Your own defaults guard their routes', async () => {
  const { createArticle, createTag } = run('defaults', ['createArticle', 'createTag'], (code) =>
    code.replace(/declare function findAdmin.*/, 'const findAdmin = (name) => ({ name });'),
  );
  const http = request(express().post('/articles', createArticle).post('/tags', createTag));
  const article = () => http.post('/articles').send({ slug: 'a' });
  await article().expect(401);
  await article().auth('ada', { type: 'bearer' }).expect(201, { by: 'ada' });
  await http.post('/tags').send({ name: 'a' }).expect(201, { id: 1 });
  await http.post('/tags').send({ name: 'a', more: 1 }).expect(422);
});
