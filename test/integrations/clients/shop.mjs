// The example shop, with routes for what it does not show itself.
import { once } from 'node:events';
import express from 'express';
import { reply, t } from 'structgate';
import { validate } from 'structgate/express';
import { app as shop } from '../../../examples/shop/app';
import { db } from '../../../examples/shop/database/client';
import { setUpDatabase } from '../../../examples/shop/database/set-up';
import { createUser } from '../../../examples/shop/users/accounts';
import { createSession } from '../../../examples/shop/users/sessions';

const at = new Date('2025-08-04T10:00:00Z');
const Event = t.union(
  ['opened', 'closed'].map((type) => t.object({ type: t.literal(type), at: t.datetime() })),
);

const avatar = validate(t.file().mime(['image/png']), { responses: { 200: t.file() } });
const event = validate({}, { responses: { 200: Event } });
const refund = validate(
  { body: { id: t.int() } },
  { responses: { 204: null, 409: { reason: t.string() } } },
);
const echo = (query) =>
  validate({ query }, { responses: { 200: query } }).handle((input) => input.query);

export { db, shop };

export const app = express()
  .put(
    '/me/avatar',
    avatar.handle(({ body }) => body),
  )
  .post(
    '/refunds',
    refund.handle(() => reply(409, { reason: 'It is too late.' })),
  )
  .get('/day', echo(t.object({ day: t.date() })))
  .get(
    '/event',
    event.handle(() => ({ type: 'opened', at })),
  )
  .get('/deep', echo(t.object({ rows: t.array(t.object({ n: t.int() })) })))
  .get('/either', echo(t.union([t.object({ id: t.int() }), t.object({ name: t.string() })])))
  // Last, since it ends with a 404 for every other path.
  .use(shop.router);

export async function start() {
  await setUpDatabase();
  // An id that a JavaScript number cannot hold.
  await db.execute(`select setval('users_id_seq', ${2n ** 60n})`);
  const admin = await createUser({ email: 'a@example.com', password: '12345678', role: 'admin' });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    baseUrl: `http://127.0.0.1:${server.address().port}`,
    token: (await createSession(admin.id)).token,
    createdAt: admin.createdAt,
    stop: () => Promise.all([once(server.close(), 'close'), db.$client.close()]),
  };
}
