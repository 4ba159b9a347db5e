import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import createClient from 'openapi-fetch';
import { Struct, t } from 'structgate';
import type { paths } from './generated/api.js';
import { client } from './generated/client/client.gen.js';
import * as sdk from './generated/client/index.js';

interface Shop {
  start(): Promise<{
    baseUrl: string;
    token: string;
    createdAt: Date;
    stop: () => Promise<unknown>;
  }>;
}

const shop = (await import(new URL('shop.js', import.meta.url).href)) as Shop;
const { baseUrl, token, createdAt, stop } = await shop.start();
after(stop);

const BYTES = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0xff, 0]);
const picture = new Blob([BYTES], { type: 'image/png' });
const bytesOf = async (blob: Blob | undefined) => blob && new Uint8Array(await blob.arrayBuffer());

const ada = { id: 2n ** 60n + 1n, createdAt };
const firstBook = { category: ['books' as const, 'tools' as const], size: 1 };
const globe = { name: 'Globe', category: 'books', price: '9.50', cost: '4.00' } as const;
const rows = [{ n: 1 }];

void describe('@hey-api/openapi-ts', () => {
  client.setConfig({ baseUrl, auth: token });

  test('JSON, with the defaults left out', async () => {
    const body: sdk.NewProductInput = globe;
    const { data } = await sdk.createProduct({ body, throwOnError: true });
    const product: sdk.Product = data;
    assert.deepEqual([product.price, product.stock], ['9.50', 0]);
    // @ts-expect-error there is no such category
    const { error } = await sdk.createProduct({ body: { ...body, category: 'toys' } });
    assert.equal(error?.errors?.[0]?.field, 'category');
  });

  test('a query', async () => {
    const tools = await sdk.listProducts({ query: { category: ['tools'] } });
    assert.ok(tools.data?.items.some(({ name }) => name === 'Hammer'));
    const { data } = await sdk.listProducts({ query: firstBook });
    assert.deepEqual(
      data?.items.map(({ name }) => name),
      ['Atlas'],
    );
  });

  test('sign-in, a date, a bigint and a named enum', async () => {
    const { role, ...rest } = (await sdk.getMe({ throwOnError: true })).data;
    const date: Date = rest.createdAt;
    assert.deepEqual(
      [role satisfies sdk.Role, BigInt(rest.id), date],
      ['admin', ada.id, createdAt],
    );
    assert.equal((await sdk.getMe({ auth: 'wrong' })).error?.status, 401);
  });

  test('an upload and a download', async () => {
    const product = await sdk.setPicture({ path: { id: 2 }, body: { picture } });
    assert.equal(product.data?.hasPicture, true);
    const { data } = await sdk.getPicture({ path: { id: 2 } });
    assert.deepEqual(await bytesOf(data), BYTES);
    const whole = await sdk.putMeAvatar({ body: picture });
    assert.deepEqual(whole.data, { name: '', type: 'image/png', size: BYTES.length });
  });

  test('a declared error, which its status does not narrow', async () => {
    const { error, response } = await sdk.postRefunds({ body: { id: 1 } });
    assert.ok(error && response?.status === 409);
    // @ts-expect-error it may still be a problem
    assert.ok(error.reason);
    assert.ok('reason' in error && error.reason.includes('too late'));
  });

  test('the traps of the date plugin', async () => {
    const day = new Date('2025-08-04');
    assert.equal((await sdk.getDay({ query: { day } })).error?.status, 422);
    assert.deepEqual((await sdk.getDay({ query: { day: '2025-08-04' as never } })).data, { day });
    const { data } = await sdk.getEvent({ throwOnError: true });
    assert.equal(typeof (data.at satisfies Date), 'string');
  });

  test('the traps in a query', async () => {
    assert.equal((await sdk.getEither({ query: { query: { id: 1 } } })).error?.status, 422);
    await assert.rejects(sdk.getDeep({ query: { rows }, throwOnError: true }), /nested/);
    const querySerializer = () => new URLSearchParams({ rows: JSON.stringify(rows) }).toString();
    assert.deepEqual((await sdk.getDeep({ query: { rows }, querySerializer })).data, { rows });
  });
});

void describe('openapi-fetch', () => {
  const signIn = (bearer: string) =>
    createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${bearer}` } });
  const api = signIn(token);

  test('JSON, with the defaults left out', async () => {
    const { data } = await api.POST('/products', { body: globe });
    assert.deepEqual([data?.price, data?.stock], ['9.50', 0]);
    // @ts-expect-error there is no such category
    const { error } = await api.POST('/products', { body: { ...globe, category: 'toys' } });
    assert.equal(error?.errors?.[0]?.field, 'category');
  });

  test('a query', async () => {
    const tools = await api.GET('/products', { params: { query: { category: ['tools'] } } });
    assert.ok(tools.data?.items.some(({ name }) => name === 'Hammer'));
    const { data } = await api.GET('/products', { params: { query: firstBook } });
    assert.deepEqual(
      data?.items.map(({ name }) => name),
      ['Atlas'],
    );
  });

  test('sign-in, and a date and a bigint through the struct', async () => {
    const { data } = await api.GET('/me');
    assert.equal(data?.createdAt satisfies string | undefined, createdAt.toISOString());
    const User = Struct({ id: t.bigint(), createdAt: t.datetime() });
    assert.deepEqual(User.parse(data).toObject(), ada);
    assert.equal((await signIn('wrong').GET('/me')).error?.status, 401);
  });

  test('an upload and a download', async () => {
    const [path, params, form] = [
      '/products/{id}/picture',
      { path: { id: 2 } },
      new FormData(),
    ] as const;
    form.append('picture', picture);
    assert.equal((await api.PUT(path, { params, body: form as never })).data?.hasPicture, true);
    assert.deepEqual(await bytesOf((await api.GET(path, { params, parseAs: 'blob' })).data), BYTES);
    await assert.rejects(api.GET(path, { params }), /JSON/);
    const whole = await api.PUT('/me/avatar', {
      body: picture as never,
      bodySerializer: (body) => body,
      headers: { 'Content-Type': picture.type },
    });
    assert.deepEqual(whole.data, { name: '', type: 'image/png', size: BYTES.length });
  });

  test('a declared error, which its status does not narrow', async () => {
    const { error, response } = await api.POST('/refunds', { body: { id: 1 } });
    assert.ok(error && response.status === 409);
    // @ts-expect-error it may still be a problem
    assert.ok(error.reason);
    assert.ok('reason' in error && error.reason.includes('too late'));
  });

  test('the traps in a query', async () => {
    assert.equal(
      (await api.GET('/either', { params: { query: { query: { id: 1 } } } })).error?.status,
      422,
    );
    // @ts-expect-error it is typed as its text
    await assert.rejects(api.GET('/deep', { params: { query: { rows } } }), /nested/);
    const params = { query: { rows: JSON.stringify(rows) } };
    assert.deepEqual((await api.GET('/deep', { params })).data, { rows });
  });
});
