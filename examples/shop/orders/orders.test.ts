import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { test } from 'node:test';
import { app } from '../app.ts';
import { guest, newUser } from '../testing.ts';

const order = (user: Record<string, string>, productId: number, quantity: number) =>
  guest.post('/orders').set(user).send({ productId, quantity });

test('an order has an exact total, and lowers the stock', async () => {
  const customer = await newUser('customer');
  const { body } = await order(customer, 3, 15).expect(201);
  assert.equal(body.total, '299.85');

  const rejected = await order(customer, 3, 6).expect(409);
  assert.equal(rejected.body.detail, 'The stock is only 5.');
  await order(customer, 99, 1).expect(422);
});

test('a customer sees only their own orders', async () => {
  const [first, second] = [await newUser('customer'), await newUser('customer')];
  const { body } = await order(first, 1, 1).expect(201);
  await guest
    .get('/orders')
    .set(first)
    .expect(200, { items: [body], total: 1 });
  await guest.get('/orders').set(second).expect(200, { items: [], total: 0 });
});

test('an order is shown to its customer and to an admin', async () => {
  const customer = await newUser('customer');
  const { body } = await order(customer, 1, 1).expect(201);
  const path = `/orders/${body.id}`;
  await guest.get(path).set(customer).expect(200, body);
  await guest
    .get(path)
    .set(await newUser('admin'))
    .expect(200, body);
  await guest
    .get(path)
    .set(await newUser('customer'))
    .expect(403);
  await guest.get(path).expect(401);
  await guest.get('/orders/9999').set(customer).expect(404);
});

test('an admin gets an event for each order', async (t) => {
  const [customer, admin] = [await newUser('customer'), await newUser('admin')];
  await guest.get('/orders/events').set(customer).expect(403);

  // supertest waits for the end of a response, and this one has none.
  const server = app.listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const stream = await fetch(`http://127.0.0.1:${port}/orders/events`, { headers: admin });
  assert.ok(stream.body);

  const { body, text } = await order(customer, 2, 1).expect(201);
  let received = '';
  for await (const chunk of stream.body.pipeThrough(new TextDecoderStream())) {
    received += chunk;
    if (received.endsWith('\n\n')) break;
  }
  assert.equal(received, `event: placed\nid: ${body.id}\ndata: ${text}\n\n`);
});
