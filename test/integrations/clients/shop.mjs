// The example shop, with routes for what it does not show itself.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Problem, problem, response, Struct, t } from 'structgate';
import { auth, validate } from 'structgate/express';
import { openDatabase } from '../../../examples/shop/database';
import { expressShop } from '../../../examples/shop/express-app';
import { folder } from '../../../examples/shop/settings';

class Customer extends Struct({
  id: t.bigint(),
  tier: t.enum(['free', 'gold']).named('Tier'),
  since: t.datetime(),
}) {}

const Event = t.union(
  ['opened', 'closed'].map((type) => t.object({ type: t.literal(type), at: t.datetime() })),
);

const ada = { id: 2n ** 60n + 1n, tier: 'gold', since: new Date('2025-08-04T10:00:00Z') };
const signedIn = auth.bearer((token) => token === 'gold-eu' && ada);

const me = validate(
  { auth: signedIn },
  { responses: { 200: Customer }, openapi: { operationId: 'getMe' } },
);
const avatar = validate(t.file().mime(['image/png']), { responses: { 200: t.file() } });
const picture = validate(
  { params: { id: t.int() } },
  { responses: { 200: response(null, { type: 'image/png' }), 404: Problem } },
);
const echo = (query) =>
  validate({ query }, { responses: { 200: query } }).handle((input) => input.query);

const shopOn = (db) =>
  expressShop(db)
    .get(
      '/me',
      me.handle(({ auth: customer }) => customer),
    )
    .put(
      '/me/avatar',
      avatar.handle(({ body }) => body),
    )
    .get(
      '/products/:id/picture',
      picture.handle(({ params }) =>
        params.id === 2
          ? createReadStream(join(folder, '2.png'))
          : problem(404, 'It has no picture.'),
      ),
    )
    .get('/day', echo(t.object({ day: t.date() })))
    .get(
      '/event',
      validate({}, { responses: { 200: Event } }).handle(() => ({ type: 'opened', at: ada.since })),
    )
    .get('/deep', echo(t.object({ rows: t.array(t.object({ n: t.int() })) })))
    .get('/either', echo(t.union([t.object({ id: t.int() }), t.object({ name: t.string() })])));

/** For the document, which needs no database. */
export const app = shopOn(undefined);

export async function start() {
  const db = await openDatabase();
  const server = shopOn(db).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    baseUrl: `http://127.0.0.1:${server.address().port}`,
    stop: () => Promise.all([once(server.close(), 'close'), db.$client.close()]),
  };
}
