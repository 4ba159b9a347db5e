import { audit as auditExpress } from 'structgate/express';
import { audit as auditKoa } from 'structgate/koa';
import { refuseFindings, tour, type Stop } from '../tour';
import { openDatabase } from './database';
import { expressShop } from './express-app';
import { koaShop } from './koa-app';
import { sign } from './settings';

const product = { name: 'Drill', category: 'tools', price: '89.00' };
const purchase = { product_id: 2, quantity: 10, payment: { kind: 'card', token: 'tok_12345' } };
const as = (token: string) => ({ Authorization: `Bearer ${token}` });

const stop = (title: string, line: string, status: number, rest?: Partial<Stop>): Stop => {
  const [method = '', path = ''] = line.split(' ');
  return { title, method, path, status, ...rest };
};

function pictureOf(type: string): FormData {
  const form = new FormData();
  form.append('picture', new Blob(['not much of a picture'], { type }), 'hammer');
  return form;
}

const paid = '{"type":"paid","id":7205759403792793601,"amount":125.00}';
const signed = (body: string) => ({ body, headers: { 'X-Signature': sign(body) } });

const stops = [
  stop(
    'a filtered page',
    'GET /products?category=tools,books&price[from]=10&price[to]=20&per_page=1&page=2',
    200,
  ),
  stop('a range that ends before it starts', 'GET /products?price[from]=20&price[to]=10', 422),
  stop('a new product', 'POST /products', 201, { body: product }),
  stop('the same name again', 'POST /products', 422, { body: product }),
  stop('a change to one field', 'PATCH /products/2', 200, { body: { note: null } }),
  stop('a change inside one', 'PATCH /products/2', 200, { body: { parcel: { grams: 950 } } }),
  stop('a change to none', 'PATCH /products/2', 422, { body: {} }),
  stop('a product that does not exist', 'PATCH /products/99', 404, { body: { note: 'Gone' } }),
  stop('ten, for a gold customer', 'POST /purchases', 201, {
    body: purchase,
    headers: as('gold-eu'),
  }),
  stop('ten, for a free one', 'POST /purchases', 422, { body: purchase, headers: as('free-eu') }),
  stop('more than is left', 'POST /purchases', 409, {
    body: { ...purchase, quantity: 11 },
    headers: as('gold-eu'),
  }),
  stop('a payment of an unknown kind', 'POST /purchases', 422, {
    body: { ...purchase, quantity: 1, payment: { kind: 'cash' } },
  }),
  stop('a picture', 'PUT /products/2/picture', 200, { body: pictureOf('image/png') }),
  stop('a page for a picture', 'PUT /products/2/picture', 422, { body: pictureOf('text/html') }),
  stop('a signed event', 'POST /webhooks/payments', 204, signed(paid)),
  stop('an event of a new type', 'POST /webhooks/payments', 204, signed('{"type":"disputed"}')),
  stop('a forged event', 'POST /webhooks/payments', 403, { body: paid }),
];

async function start(): Promise<void> {
  const [first, second] = [await openDatabase(), await openDatabase()];
  const [Express, Koa] = [expressShop(first), koaShop(second)];
  refuseFindings([...auditExpress(Express), ...auditKoa(Koa)]);
  await tour({ Express, Koa }, stops);
  await Promise.all([first.$client.close(), second.$client.close()]);
}

void start();
