import type { Stop } from './tour';

export const shopVisit: Stop[] = [
  { title: 'a page of products', method: 'GET', path: '/products?size=2', status: 200 },
  { title: 'a page that is too large', method: 'GET', path: '/products?size=5000', status: 422 },
  {
    title: 'a new customer, whose password hash is not sent',
    method: 'POST',
    path: '/users',
    body: { email: 'ada@example.com', password: 'long enough' },
    status: 201,
  },
  {
    title: 'an order without a token',
    method: 'POST',
    path: '/orders',
    body: { productId: 1, quantity: 1 },
    status: 401,
  },
];
