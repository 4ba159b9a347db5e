import { createHmac } from 'node:crypto';
import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import express from 'express';
import Koa from 'koa';
import { t } from 'structgate';
import { validate } from 'structgate/express';
import request from 'supertest';
import { app as koaExample } from '../../examples/koa-app';
import { runSamples } from '../support/samples';
import { scratchFolder } from '../support/scratch';
import { collect, open, until, withServer } from '../support/sockets';

const scratch = scratchFolder();

describe("Koa's guard for many routes", () => {
  const statusOf = async (sent) => (await sent).status;
  const statuses = (edit?) => {
    const { api } = runSamples(scratch, 'docs/reference/frameworks.md', ['api'], edit);
    const http = request(Object.assign(new Koa(), { silent: true }).use(api.routes()).callback());
    return Promise.all(['/api/settings', '/API/settings'].map((path) => statusOf(http.get(path))));
  };

  test('is not skipped in another letter case', async () => {
    expect(await statuses()).toEqual([422, 404]);
  });

  test('would be without the option, as the page warns, and dtoOf then throws', async () => {
    expect(await statuses((code) => code.replace(', sensitive: true', ''))).toEqual([422, 500]);
  });

  test('is not skipped in the example either', async () => {
    const body = { email: 'a@b.de', password: 'long enough', full_name: 'A' };
    const send = (path) =>
      statusOf(request(koaExample.callback()).post(path).set('X-Request-Id', 'x').send(body));
    expect([await send('/register'), await send('/REGISTER')]).toEqual([422, 404]);
  });
});

test.each(['any()', "single('avatar')", "array('avatar')", "fields([{ name: 'avatar' }])"])(
  "the sample that removes multer's rejected files works with %s",
  async (method) => {
    const dest = join(scratch, method.slice(0, 3));
    const { app } = runSamples(scratch, 'docs/reference/files.md', ['app'], (code) =>
      code
        .replace("dest: 'uploads'", `dest: ${JSON.stringify(dest)}`)
        .replace('upload.any()', `upload.${method}`),
    );
    const send = (age) =>
      request(app).post('/profile').field('age', age).attach('avatar', Buffer.from('a'), 'a.png');
    await send('old').expect(422);
    expect(readdirSync(dest)).toEqual([]);
    await send('3').expect(200);
    expect(readdirSync(dest)).toHaveLength(1);
  },
);

test('the webhook samples take what is signed, and nothing else', async () => {
  const { app } = runSamples(scratch, 'docs/guides/webhooks.md', ['app'], (code) =>
    code.replace('process.env.WEBHOOK_SECRET', "'key'"),
  );
  const mac = (text) => createHmac('sha256', 'key').update(text).digest('hex');
  const event = (body, signed = body) =>
    request(app)
      .post('/events')
      .type('json')
      .set('X-Hub-Signature-256', `sha256=${mac(signed)}`)
      .send(body);
  await event('{"type":"paid","id":7205759403792793601}').expect(200, {
    paid: '7205759403792793601',
  });
  await event('{"type":"new"}').expect(204);
  await event('{"type":"paid"}').expect(422);
  await event('{"type":"new"}', 'other').expect(403);

  const form = `payload=${encodeURIComponent('{"type":"shortcut","user":{"id":"U1"}}')}`;
  const slack = (time) =>
    request(app)
      .post('/slack')
      .set({
        'X-Slack-Request-Timestamp': time,
        'X-Slack-Signature': `v0=${mac(`v0:${time}:${form}`)}`,
      })
      .send(form);
  await slack(Math.round(Date.now() / 1000)).expect(200, { text: 'Hello, U1' });
  await slack(1).expect(403);
});

test('the samples of streams filter their rows and events, and let go of a client that leaves', async () => {
  const order = { id: 1, total: 2, margin: 3 };
  const { app, rooms } = runSamples(scratch, 'docs/guides/streams.md', ['app', 'rooms'], (code) =>
    code
      .replace("'terms.pdf'", '__filename')
      .replace(
        /declare function readOrders.*/,
        `async function* readOrders() { yield ${JSON.stringify(order)}; }`,
      ),
  );
  await request(app)
    .get('/terms')
    .expect('Content-Disposition', /UTF-8''%D0%A3/);
  await request(app).get('/rooms/attic').expect(404);
  await withServer(app, async (port) => {
    expect(await (await fetch(`http://127.0.0.1:${port}/orders`)).text()).toBe(
      '{"id":1,"total":2}\n',
    );
    const { response, leave } = open(port, { path: '/rooms/shop' });
    const [body, room] = [collect(await response), rooms.get('shop')];
    room.emit('order', order);
    await until(() => body.text === 'event: order\nid: 1\ndata: {"id":1,"total":2}\n\n');
    leave();
    await until(() => room.listenerCount('order') === 0);
  });
});

test('a missing file is a 500 if it is joined with pipeline, as the guide to streams advises', async () => {
  const archive = validate({}).handle(() =>
    pipeline(createReadStream(join(scratch, 'missing.log')), createGzip(), () => undefined),
  );
  const http = request(express().set('env', 'test').get('/', archive));
  await http.get('/').expect(500);
  await http.head('/').expect(500);
});

test('the wrappers of the page on validate guard their routes', async () => {
  const { forTenant, creating } = runSamples(scratch, 'docs/reference/validate.md', [
    'forTenant',
    'creating',
  ]);
  const id = t.object({ id: t.int() });
  const app = express()
    .get(
      '/',
      forTenant({}, { responses: { 200: t.string() } }).handle(({ headers }) => headers.tenant),
    )
    .post(
      '/',
      creating(t.object({ name: t.string() }), id, () => ({ id: 1, more: 2 })),
    );
  await request(app).get('/').expect(422);
  await request(app).get('/').set('X-Tenant', 'acme').expect(200, '"acme"');
  await request(app).post('/').send({ name: 'a' }).expect(201, { id: 1 });
  await request(app).post('/').send({ name: 'a', more: 1 }).expect(422);
});
