import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Router from '@koa/router';
import express from 'express';
import Koa from 'koa';
import { validate } from 'structgate/koa';
import request from 'supertest';
import { runSamples, textOf } from '../support/samples';
import { scratchFolder } from '../support/scratch';

const scratch = scratchFolder();
const run = (guide, names, edit?) => runSamples(scratch, `docs/guides/${guide}.md`, names, edit);

describe('Errors', () => {
  const { app, ownGuard, ownErrorHandler } = run('errors', ['app', 'ownGuard', 'ownErrorHandler']);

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
    const http = request(express().use(express.json(), ownGuard, ownErrorHandler));
    await http.post('/').send({}).expect(400, { message: 'The request has 1 error.' });
    const broken = await http.post('/').type('json').send('{').expect(400);
    expect(Object.keys(broken.body)).toEqual(['message']);
  });
});

describe('Load a record', () => {
  const { app, project } = run('loaders', ['app', 'project'], (code) =>
    code
      .replace(
        /declare const users.*/,
        "const users = new Map([['ada', { id: 1 }], ['bob', { id: 2 }]]);",
      )
      .replace(
        /declare const projects.*/,
        "const projects = new Map([[7, { id: 7, name: 'a', ownerId: 1 }]]);",
      ),
  );

  test.each([
    ['get', '/projects/7', 'nobody', 200],
    ['get', '/projects/8', 'nobody', 404],
    ['get', '/projects/x', 'nobody', 422],
    ['patch', '/projects/8', 'nobody', 401],
    ['patch', '/projects/8', 'ada', 404],
    ['patch', '/projects/7', 'bob', 403],
    ['patch', '/projects/7', 'ada', 422],
    ['get', '/projects/7/settings', 'ada', 200],
    ['get', '/projects/7/settings', 'bob', 403],
    ['get', '/projects/7/settings/later', 'nobody', 401],
  ])('%s %s by %s is a %i', (method, path, token, status) =>
    request(app)[method](path).auth(token, { type: 'bearer' }).expect(status),
  );

  test('its first loader works on Koa too', async () => {
    const endpoint = validate({ project }).handle(({ project }) => project.name);
    const router = new Router().get('/:projectId', endpoint);
    const http = request(new Koa().use(router.routes()).callback());
    await http.get('/7').expect(200, '"a"');
    await http.get('/8').expect(404);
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
])('Move a live app, with %s', (_, edit) => {
  const { app, logged } = run(
    'migrating',
    ['app', 'logged'],
    (code) => `const logged = [];\n${edit(code).replace('console.warn', 'logged.push')}`,
  );
  const ada = { email: 'ada@example.com', plan: 'pro' };
  const post = (step, body) => (logged.splice(0), request(app).post(`/step-${step}`).send(body));

  test('step 1 changes nothing, and logs what the page shows', async () => {
    await post(1, ada).expect(201, { id: 1, ...ada, passwordHash: 'x1' });
    expect(logged.join('\n')).toBe(
      /```log\n(.*?)\n```/s.exec(textOf('docs/guides/migrating.md'))[1],
    );
    await post(1, { ...ada, age: 9 }).expect(201);
    expect(JSON.parse(logged[0])).toMatchObject({
      stage: 'request',
      status: 400,
      errors: [{ field: 'age' }],
    });
    await post(1, {}).expect(400, { invalid: ['email'] });
  });

  test.each([
    [2, { passwordHash: 'x1' }],
    [3, {}],
  ])('step %i keeps the error format, and sends %j beside the user', async (step, more) => {
    await post(step, ada).expect(201, { id: 1, email: ada.email, ...more });
    await post(step, {}).expect(400, { invalid: ['email'] });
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

test('Uploads keeps the file that it moves, and no other', async () => {
  const scans = join(scratch, 'scans');
  const { app } = run('uploads', ['app'], (code) =>
    code.replace("'scans'", JSON.stringify(scans)).replace('`scans', `\`${scans}`),
  );
  const send = (name) => request(app).post('/scans').attach('scan', Buffer.from('a'), name);
  await send('a.png').expect(422);
  const { body } = await send('a.pdf');
  expect(readdirSync(scans)).toEqual([`${body.id}.pdf`]);
});

test('Forms takes a form, and the JSON that a browser has encoded', async () => {
  const { guard, body } = run('forms', ['guard', 'body']);
  const app = express().use(guard, (req, res) => res.json(req.dto.body));
  const signUp = (type, text) => request(app).post('/').type(type).send(text);
  const user = { email: 'a@example.com', newsletter: false };
  await signUp('form', 'email=a@example.com&password=12345678&age=').expect(200, user);
  await signUp('json', body).expect(200, { ...user, age: 36 });
});

test('Endpoints sends the header, and not the hash', async () => {
  const { guard, createUser } = run('endpoints', ['guard', 'createUser']);
  await request(express().use(guard.handle(createUser)))
    .post('/')
    .send({ email: 'a' })
    .expect('Location', '/users/1')
    .expect(201, { id: 1, email: 'a' });
});
