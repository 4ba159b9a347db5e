import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { after, test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import express from 'express';
import { problem, reply, response, sse, t } from 'structgate';
import type { EndpointHandler, EndpointInput, EndpointResult, GivenInput } from 'structgate';
import type { ReplyOptions, SseEvent, SseOptions } from 'structgate';
import { validate } from 'structgate/express';
import { ask, errorsOf } from './client';

const Order = t.object({ id: t.int() });
const row = { id: 1, margin: 5 };

async function* later<Item>(...items: Item[]): AsyncGenerator<Item> {
  for (const item of items) yield await nextTurn(item);
}

void test('text, bytes and streams are sent as they are', async () => {
  const csv = validate({}, { responses: { 200: response(null, { type: 'text/csv' }) } });
  const bodies = [
    () => 'a,b',
    () => Buffer.from('a,b'),
    () => Readable.from(['a,', 'b']),
    () => new Blob(['a,b']),
    () => new Blob(['a,b']).stream(),
    () => new Response(Buffer.from('a,b')),
    () => later('a,', 'b'),
  ];
  for (const make of bodies) {
    const app = express().get('/', csv.handle(make));
    const { type, body } = await ask(app, '/');
    assert.deepEqual([type, body], ['text/csv', 'a,b']);
    const head = await ask(app, '/', { method: 'HEAD' });
    assert.deepEqual([head.status, head.body], [200, '']);
  }

  const download: ReplyOptions = { filename: 'orders.csv' };
  const sent = await ask(
    express().get(
      '/',
      csv.handle(() => reply(200, 'a', download)),
    ),
    '/',
  );
  assert.match(String(sent.header('content-disposition')), /^attachment; filename="?orders\.csv/);
});

export const events = validate(
  {},
  { responses: { 200: response(Order, { type: 'text/event-stream' }) } },
);
export const isLive = ({ signal }: GivenInput<typeof events>): boolean => !signal.aborted;

export const sendEvents: EndpointHandler<typeof events> = (
  input: EndpointInput<typeof events>,
): EndpointResult<typeof events> => {
  const fields: SseOptions = { event: 'order', id: 7, retry: 100 };
  const event: SseEvent<typeof row> = sse(row, fields);
  return input.signal?.aborted ? problem(400) : later(event);
};

void test('each item of a typed stream is filtered', async () => {
  const lines = validate(
    {},
    { responses: { 200: response(Order, { type: 'application/jsonl' }) } },
  );
  const app = express()
    .get(
      '/lines',
      lines.handle(() => later(row, row)),
    )
    .get('/events', events.handle(sendEvents));
  assert.equal((await ask(app, '/lines')).body, '{"id":1}\n{"id":1}\n');
  assert.equal(
    (await ask(app, '/events')).body,
    'event: order\nid: 7\nretry: 100\ndata: {"id":1}\n\n',
  );
});

const dir = mkdtempSync(join(tmpdir(), 'uploads-'));
after(() => rmSync(dir, { recursive: true }));

void test('a file can be the whole body', async () => {
  const Picture = t.file().maxSize(5).mime(['image/*']);
  const app = express()
    .put(
      '/memory',
      validate(Picture).handle(({ body }) => [body.name, body.type, body.buffer?.toString()]),
    )
    .put(
      '/disk',
      validate(Picture, { uploads: { dir } }).handle(({ body }) =>
        readFileSync(String(body.path), 'utf8'),
      ),
    );
  const put = (body: string, type = 'image/png') => ({
    method: 'PUT',
    body,
    headers: { 'content-type': type, 'content-disposition': 'attachment; filename="a.png"' },
  });

  assert.deepEqual((await ask(app, '/memory', put('abc'))).body, ['a.png', 'image/png', 'abc']);
  assert.equal((await ask(app, '/disk', put('abc'))).body, 'abc');
  assert.deepEqual(errorsOf(await ask(app, '/memory', put('abcdef'))), ['body  too_big']);
  assert.deepEqual(errorsOf(await ask(app, '/memory', put('abc', 'text/csv'))), ['body  format']);
});
