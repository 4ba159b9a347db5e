import assert from 'node:assert/strict';

export const STATUSES = ['new', 'paid', 'shipped'];
export const CURRENCIES = ['EUR', 'USD', 'GBP'];
export const SORTS = ['name', 'price', 'date'];
export const ZIP = /^\d{5}$/;

/** For the peers that do not read a single value as a list themselves. */
export const toList = (value) => (typeof value === 'string' ? [value] : value);

const pick = (choices, n) => choices[n % choices.length];

const register = (n) => ({
  email: `user.${n}@example${n % 7}.com`,
  password: `secret-${'x'.repeat(1 + (n % 20))}`,
  full_name: `Name Number ${n}`,
  age: 13 + (n % 100),
});

const order = (itemCount) => (n) => ({
  id: `${(0x10000000 + n * 7919).toString(16)}-7b3e-4c11-8f00-aabbccddeeff`,
  status: pick(STATUSES, n),
  currency: pick(CURRENCIES, n >> 1),
  placedAt: new Date(1.75e12 + n * 987_654_321).toISOString(),
  customer: { name: `Customer ${n}`, email: `customer${n}@example.com` },
  shipping: { street: `${n} Long Street`, city: `City ${n % 13}`, zip: String(10_000 + n) },
  items: Array.from({ length: itemCount }, (_, item) => ({
    sku: `SKU-${n}-${item}`,
    quantity: 1 + ((n + item) % 9),
    price: (199 + n + item * 37) / 100,
  })),
});

function checkOrder(result, input) {
  assert.equal(new Date(result.placedAt).toISOString(), input.placedAt);
  assert.deepEqual(
    [result.id, result.shipping.zip, result.items.length],
    [input.id, input.shipping.zip, input.items.length],
  );
  assert.deepEqual({ ...result.items.at(-1) }, input.items.at(-1));
}

/**
 * A contender gives the value for valid input, and the list of messages for invalid input.
 * `spoilt` is a change that it must reject, which shows that it is strict and does check.
 */
export const workloads = {
  register: {
    schema: 'register',
    size: 256,
    make: register,
    check: (result, input) =>
      assert.deepEqual(
        [result.email, result.fullName ?? result.full_name, result.age],
        [input.email, input.full_name, input.age],
      ),
    spoilt: [{ extra: 1 }, { email: 'nope' }, { age: 1.5 }],
  },
  order: {
    schema: 'order',
    size: 64,
    make: order(20),
    check: checkOrder,
    spoilt: [
      { items: [{ sku: 'a', quantity: 1, price: 1, extra: 1 }] },
      { placedAt: 'soon' },
      { id: '1' },
    ],
  },
  bulk: { schema: 'order', size: 8, make: order(1000), check: checkOrder, spoilt: [] },
  query: {
    schema: 'query',
    size: 256,
    make: (n) => ({
      page: String(1 + n),
      limit: String(1 + (n % 100)),
      sort: pick(SORTS, n),
      active: pick(['true', 'false'], n),
      // A key that was sent once is a string.
      tags: pick([`a${n}`, [`a${n}`, 'b'], [`a${n}`, 'b', 'c']], n),
    }),
    check: (result, input) =>
      assert.deepEqual(
        [result.page, result.active, [...result.tags]],
        [Number(input.page), input.active === 'true', [input.tags].flat()],
      ),
    spoilt: [{ extra: '1' }, { page: '0' }, { active: 'maybe' }],
  },
  invalid: {
    schema: 'register',
    size: 256,
    make: (n) => ({ ...register(n), email: `user${n}`, password: 'short', age: n % 13 }),
    check: (messages, _input, { stopsAtFirst }) =>
      assert.equal(
        messages.filter((message) => typeof message === 'string').length,
        stopsAtFirst ? 1 : 3,
      ),
    spoilt: [],
  },
};

/** 20 rows with two times each. */
export const log = {
  size: 64,
  make: (n) => ({
    entries: Array.from({ length: 20 }, (_, id) => ({
      id,
      createdAt: new Date(1.7e12 + (n * 20 + id) * 98_765_431),
      updatedAt: new Date(1.8e12 + (n * 20 + id) * 12_345_679),
    })),
  }),
};

/** The inputs as JSON text. */
export const poolOf = ({ size, make }) =>
  Array.from({ length: size }, (_, n) => JSON.stringify(make(n)));

const reversed = (_key, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

const accented = (n) => ({
  ...order(20)(n),
  customer: { name: `Zoë Müller-Łukasz ${n}`, email: `customer${n}@example.com` },
  shipping: { street: `${n} Rue de l’Église`, city: `Besançon ${n % 13}`, zip: String(10_000 + n) },
});

const account = (n) => ({
  login: `user-${n}`,
  id: 1000 + n,
  ...Object.fromEntries(
    ['avatar', 'html', 'followers', 'repos', 'events'].map((name) => [
      `${name}_url`,
      `https://api.example.com/users/user-${n}/${name}`,
    ]),
  ),
  site_admin: false,
});

const webhook = (n) => ({
  action: pick(['opened', 'closed'], n),
  number: n,
  commits: Array.from({ length: 22 }, (_, commit) => ({
    id: (0x10000000 + n * 7919 + commit).toString(16).repeat(5),
    message: `Mend the "${commit}th" fault\n\nIt was found by a test.`,
    timestamp: new Date(1.75e12 + commit * 1e6).toISOString(),
    author: account(n + commit),
    added: [],
    modified: [`src/part-${commit}/index.ts`, 'README.md'],
    stats: { additions: commit * 3, deletions: commit, ratio: commit / 8, parent: null },
    committer: account(commit),
  })),
  repository: { id: 5000 + n, full_name: `team/project-${n}`, private: false, owner: account(n) },
  sender: account(n),
});

const article = (n) => ({
  text: `<p class="line">Paragraph ${n} of a long article, with some words to fill the line.</p>\n\t`.repeat(
    570,
  ),
});

const payment = (n) =>
  n % 2
    ? { kind: 'card', last4: String(1000 + n) }
    : { kind: 'transfer', iban: `DE${n}00000000000000` };

const mixed = (n) => ({
  ...order(20)(n),
  payment: payment(n),
  labels: { channel: 'web', campaign: `c${n}`, region: 'eu' },
});

const body = (schema, size, make, ...spelling) => ({
  schema,
  pool: () =>
    Array.from({ length: size }, (_, n) => Buffer.from(JSON.stringify(make(n), ...spelling))),
});

/** Bodies as bytes. */
export const bodies = {
  register: body('register', 256, register),
  order: body('order', 64, order(20)),
  bulk: body('order', 8, order(1000)),
  indented: body('order', 64, order(20), null, 2),
  reversed: body('order', 64, order(20), reversed),
  accents: body('order', 64, accented),
  webhook: body('webhook', 8, webhook),
  string: body('article', 8, article),
  invalid: body('register', 256, workloads.invalid.make),
  mixed: body('mixed', 64, mixed),
};

const MEMBERS = Array.from({ length: 200 }, (_, id) => {
  const { email, full_name: fullName, age } = register(id);
  return { id, email, fullName, age, hash: 'x' };
});

/** Rows as a database gives them, with a column that no response declares. */
export const members = (offset, limit) => MEMBERS.slice(offset, offset + limit);

/** The requests of a workload, as they go over the wire. */
export function requestsOf(workload) {
  if (workload === 'list') {
    return Array.from(
      { length: 64 },
      (_, n) =>
        `GET /teams/${n + 1}/members?page=${1 + (n % 9)}&limit=20 HTTP/1.1\r\nHost: bench\r\n\r\n`,
    );
  }
  const head = 'POST / HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json';
  return poolOf(workloads[workload]).map(
    (body) => `${head}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
}
