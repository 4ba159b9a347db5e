import assert from 'node:assert/strict';
import { test } from 'node:test';
import { guest, newUser } from '../testing.ts';

const novel = { name: 'Novel', category: 'books', price: '9.50', cost: '4.00', stock: 5 };
const png = Buffer.from('89504e470d0a1a0a', 'hex');

test('the list is filtered and paged, and does not show the cost', async () => {
  const saw = { id: 3, name: 'Saw', category: 'tools', price: '19.99', stock: 20 };
  await guest
    .get('/products?category=tools&size=1&page=2')
    .expect(200, { items: [{ ...saw, note: null, hasPicture: false }], total: 2 });
  await guest.get('/products?size=101').expect(422);
});

test('only an admin adds a product', async () => {
  const [customer, admin] = [await newUser('customer'), await newUser('admin')];
  await guest.post('/products').send(novel).expect(401);
  await guest.post('/products').set(customer).send(novel).expect(403);

  const { body, headers } = await guest.post('/products').set(admin).send(novel).expect(201);
  await guest.get(String(headers.location)).expect(200, body);
});

test('a PATCH changes only the fields that it sends', async () => {
  const admin = await newUser('admin');
  const { body: before } = await guest.get('/products/2');
  const patch = (id: number, changes: object) =>
    guest.patch(`/products/${id}`).set(admin).send(changes);

  await patch(2, { note: null }).expect(200, { ...before, note: null });
  await patch(2, {}).expect(422);
  await patch(99, { note: null }).expect(404);
});

test('a value that does not fit its column is a 422', async () => {
  const admin = await newUser('admin');
  for (const changes of [{ name: 'a\0b' }, { stock: 2 ** 31 }, { price: '1000000.00' }]) {
    await guest.patch('/products/1').set(admin).send(changes).expect(422);
  }
});

test('a picture is uploaded and downloaded', async () => {
  const admin = await newUser('admin');
  const upload = (filename: string, bytes = png) =>
    guest.put('/products/1/picture').set(admin).attach('picture', bytes, filename);

  await upload('page.html').expect(422);
  await upload('photo.png', Buffer.from('<html>')).expect(422);
  await guest.get('/products/1/picture').expect(404);

  await upload('photo.png').expect(200);
  await guest.patch('/products/1').set(admin).send({ name: 'A/B' }).expect(200);
  await guest
    .get('/products/1/picture')
    .expect('Content-Disposition', /^attachment; filename="?A-B\.png/)
    .expect('X-Content-Type-Options', 'nosniff')
    .expect(200, png);
  assert.equal((await guest.get('/products/1')).body.hasPicture, true);
});
