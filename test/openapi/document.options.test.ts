import express from 'express';
import { t } from 'structgate';
import { openapi, validate } from 'structgate/express';

const info = { title: 'a', version: '1' };

test.each([
  [{}, 'needs info with a title and a version'],
  [{ info, stableNames: 'yes' }, 'stableNames must be true or false'],
])('the options %j are a mistake', (options, message) => {
  expect(() => openapi(express(), options)).toThrow(message);
});

test('a union that is tagged by numbers has no discriminator', () => {
  const body = t.union([1, 2].map((version) => t.object({ version: t.literal(version) })));
  const { requestBody } = openapi(express().post('/', validate(body)), { info }).paths['/'].post;
  expect(Object.keys(requestBody.content['application/json'].schema)).toEqual(['anyOf']);
});

test.each([
  [undefined, [{ url: '/' }]],
  [[{ url: '/v1' }], [{ url: '/v1' }]],
  [[], []],
])('the servers %j are written as %j', (servers, written) => {
  const app = express().get('/', validate({}));
  expect(openapi(app, { info, servers }).servers).toEqual(written);
});
