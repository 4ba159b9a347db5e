// With strictResponses, a stream in `ctx.body` may hold rows.
import { Readable } from 'node:stream';
import { Minipass } from 'minipass';
import { problem, response, t } from 'structgate';
import { frameworks } from '../../support/frameworks';
import { until } from '../../support/sockets';

const Row = t.object({ id: t.int() });
const ROWS = [1, 2].map((id) => ({ id, hash: 'EXTRA' }));

const STREAMS = {
  Readable(items) {
    const body = Readable.from(items);
    return { body, isClosed: () => body.destroyed };
  },
  Minipass(items) {
    const body = new Minipass({ objectMode: true });
    items.forEach((item) => body.write(item));
    return { body: body.end(), isClosed: () => body.destroyed };
  },
  ReadableStream(items) {
    const left = [...items];
    const source = {
      pull: (controller) =>
        left.length > 0 ? controller.enqueue(left.shift()) : controller.close(),
      cancel: () => void left.splice(0),
    };
    return {
      body: new ReadableStream(source, { highWaterMark: 0 }),
      isClosed: () => left.length === 0,
    };
  },
};

describe.each(frameworks.filter(({ isKoa }) => isKoa))('$name', ({ validate, serve }) => {
  describe.each(Object.keys(STREAMS))('a %s', (kind) => {
    async function responseOf(declared, items, then?) {
      const { body, isClosed } = STREAMS[kind](items);
      const guard = validate({}, { strictResponses: true, responses: { 200: declared } });
      const handler = (_, ctx) => {
        ctx.body = body;
        then?.(ctx);
        return ctx;
      };
      const sent = await serve([guard.handle(handler)])
        .http.get('/')
        .buffer();
      await until(isClosed);
      return sent;
    }

    test('of rows is written by its schema', async () => {
      const { text } = await responseOf(response(Row, { type: 'text/event-stream' }), ROWS);
      expect(text).toBe('data: {"id":1}\n\ndata: {"id":2}\n\n');
    });

    test.each([t.array(Row), response(null, { type: 'text/csv' })])(
      'of rows without one is a 500 (%#)',
      async (declared) => {
        expect(await responseOf(declared, ROWS)).toMatchObject({
          status: 500,
          text: 'Internal Server Error',
        });
      },
    );

    test('of rows is dropped for a problem', async () => {
      const reject = () => {
        throw problem(404);
      };
      expect((await responseOf(Row, ROWS, reject)).body).toMatchObject({ status: 404 });
    });

    test('of text is sent as the function has set it', async () => {
      const set = (ctx) => Object.assign(ctx, { status: 202, type: 'csv', length: 2 });
      expect(await responseOf(Row, ['a', Buffer.from('b')], set)).toMatchObject({
        status: 202,
        text: 'ab',
        headers: { 'content-type': 'text/csv; charset=utf-8', 'content-length': '2' },
      });
    });
  });
});
