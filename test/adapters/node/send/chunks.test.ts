import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import compression from 'compression';
import koaCompress from 'koa-compress';
import { problem, reply, response, sse, Struct, t } from 'structgate';
import { z } from 'zod';
import { frameworks } from '../../../support/frameworks';
import { collect, deferred, open, until, withServer } from '../../../support/sockets';

class Tick extends Struct({ id: t.int(), pin: t.string().secret() }) {}
const row = { id: 1, pin: '4711', hash: 'x' };
const [EVENTS, LINES] = ['text/event-stream', 'application/x-ndjson'];

async function* generate(...items) {
  for (const item of items) yield typeof item === 'function' ? await item() : item;
}

describe.each(frameworks)('$name', (framework) => {
  const { validate, openapi, serve, setStatus, setHeader, isKoa } = framework;
  const appOf = (type, handler, { schema = Tick, before = [] } = {}) =>
    serve([
      before,
      validate({}, { responses: { 200: response(schema, { type }), 404: null } }).handle(handler),
    ]);

  /** Runs `use` while the response arrives. */
  const whileOpen = (app, use, options?) =>
    withServer(app.listener, async (port) => {
      const { response: arriving, leave } = open(port, options);
      return use(await arriving, leave);
    });

  async function responseOf(...given) {
    const app = appOf(...given);
    return whileOpen(app, async (sent) => {
      const body = collect(sent);
      const isWhole = await body.isWhole;
      return {
        status: sent.statusCode,
        headers: sent.headers,
        text: body.text,
        isWhole,
        errors: app.errors,
      };
    });
  }

  test.each([
    [LINES, Tick, () => generate(row, row), '{"id":1}\n{"id":1}\n'],
    ['application/jsonl; charset=utf-8', Tick, () => reply(200, generate(row)), '{"id":1}\n'],
    [LINES, Tick, () => generate(), ''],
    [LINES, t.string().optional(), () => generate('a\nb', undefined), '"a\\nb"\nnull\n'],
    [LINES, z.object({ id: z.number() }), () => generate(row), '{"id":1}\n'],
    [LINES, Tick, () => Readable.from([row, '{"a":', Buffer.from('2}\n')]), '{"id":1}\n{"a":2}\n'],
    [LINES, Tick, () => Readable.toWeb(Readable.from([row, 'a'])), '{"id":1}\na'],
    [EVENTS, Tick, () => 'data: 1\n\n', 'data: 1\n\n'],
    [EVENTS, t.string(), () => generate('\r\n\ndata: 1'), 'data: "\\r\\n\\ndata: 1"\n\n'],
    [
      EVENTS,
      Tick,
      () =>
        generate(
          row,
          sse(row, { event: 'tick', id: 7n, retry: 0 }),
          sse(row, { id: '', event: undefined }),
        ),
      'data: {"id":1}\n\nevent: tick\nid: 7\nretry: 0\ndata: {"id":1}\n\nid: \ndata: {"id":1}\n\n',
    ],
  ])('each item is written by the schema (%#)', async (type, schema, handler, text) => {
    expect(await responseOf(type, handler, { schema })).toMatchObject({
      status: 200,
      headers: { 'content-type': expect.stringContaining(type) },
      text,
      isWhole: true,
      errors: [],
    });
  });

  describe.each([
    [LINES, { id: 'hunter2' }, /id must be an integer/],
    [LINES, '{"hash":"hunter2"}\n', /must be an object/],
    [LINES, sse(row), /no event stream/],
    [LINES, () => Promise.reject(new Error('lost')), /lost/],
    [EVENTS, sse(row, { event: 'a\ndata: hunter2' }), /event is not one line/],
    [EVENTS, sse(row, { id: 'a\rdata: hunter2' }), /id is not one line/],
    [EVENTS, sse(row, { id: { hunter2: 1 } }), /id is not one line/],
    [EVENTS, sse(row, { retry: 1.5 }), /retry is not a whole number/],
  ])('a bad item (%#)', (type, item, message) => {
    test.each([
      ['is a 500 as the first', [item], 500, true],
      ['breaks the connection after a good one', [row, item], 200, false],
    ])('%s', async (_, items, status, isWhole) => {
      const sent = await responseOf(type, () => generate(...items, row));
      expect(sent).toMatchObject({
        status,
        isWhole,
        errors: [{ message: expect.stringMatching(message) }],
      });
      expect([sent.text.split('{"id":1}').length, sent.text.includes('hunter2')]).toEqual([
        items.length,
        false,
      ]);
    });
  });

  test.each([
    [() => Promise.reject(problem(410)), 410],
    [() => problem(410), 410],
    [() => reply(404), 404],
    [(...rest) => setStatus(404, ...rest), 404],
    [(...rest) => setStatus(202, ...rest), 202],
  ])('a generator can choose the status before its first item (%#)', async (act, status) => {
    // eslint-disable-next-line require-yield
    const handler = async function* (_, ...rest) {
      return await act(...rest);
    };
    for (const type of [LINES, EVENTS]) {
      expect(await responseOf(type, handler)).toMatchObject({ status, isWhole: true, errors: [] });
    }
  });

  test('a generator may respond by itself', async () => {
    // eslint-disable-next-line require-yield
    const handler = async function* (_, subject, res) {
      await Promise.resolve(isKoa ? (subject.body = 'own') : res.send('own'));
    };
    expect(await responseOf(LINES, handler)).toMatchObject({ text: 'own', errors: [] });
  });

  test.each([
    ['no-cache, no-transform', () => undefined],
    ['no-store', (...rest) => setHeader('Cache-Control', 'no-store', ...rest)],
  ])(
    'behind compression, headers and events do not wait (Cache-Control: %s)',
    async (caching, act) => {
      const first = deferred();
      const late = (ctx, next) => next().then(() => ctx.set('X-Late', 'yes'));
      const before = isKoa
        ? [late, koaCompress({ threshold: 0 })]
        : [compression({ threshold: 0 })];
      const handler = async function* ({ signal }, ...rest) {
        act(...rest);
        yield await first.promise;
        await once(signal, 'abort');
      };
      const use = async (sent) => {
        expect([sent.headers['cache-control'], sent.headers['x-late']]).toEqual([
          caching,
          isKoa ? 'yes' : undefined,
        ]);
        first.resolve(row);
        const [event] = await once(
          sent.headers['content-encoding'] ? sent.pipe(createGunzip()) : sent,
          'data',
        );
        expect(String(event)).toBe('data: {"id":1}\n\n');
      };
      await whileOpen(appOf(EVENTS, handler, { before }), use, {
        headers: { 'Accept-Encoding': 'gzip' },
      });
    },
  );

  test('an idle event stream gets a comment every 15 seconds, until it is closed', async () => {
    jest.useFakeTimers({
      doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'setTimeout', 'clearTimeout'],
    });
    try {
      const second = deferred();
      const app = appOf(EVENTS, () =>
        generate(
          row,
          () => second.promise,
          () => deferred().promise,
        ),
      );
      await whileOpen(app, async (sent) => {
        const body = collect(sent);
        const event = 'data: {"id":1}\n\n';
        await until(() => body.text === event);
        jest.advanceTimersByTime(14_000);
        second.resolve(row);
        await until(() => body.text === event + event);
        jest.advanceTimersByTime(14_000);
        await sleep(20);
        expect(body.text).toBe(event + event);
        jest.advanceTimersByTime(1000);
        await until(() => body.text === `${event}${event}:\n\n`);
      });
      await until(() => jest.getTimerCount() === 0);
    } finally {
      jest.useRealTimers();
    }
  });

  test('a slow client holds the generator back, and one that leaves ends it', async () => {
    let [made, hasEnded] = [0, false];
    const handler = async function* () {
      try {
        while (++made) yield await Promise.resolve('x'.repeat(10_000));
      } finally {
        hasEnded = true;
      }
    };
    const app = appOf(LINES, handler, { schema: t.string() });
    await whileOpen(app, async (_, leave) => {
      let seen = 0;
      while (seen !== made) {
        seen = made;
        await sleep(100);
      }
      expect(made).toBeLessThan(5000);
      leave();
      await until(() => hasEnded);
    });
    expect(app.errors).toEqual([]);
  });

  test('leaving ends a generator that waits with the signal, and only its own error is reported', async () => {
    const failure = new Error('could not unsubscribe');
    for (const [cleanUp, errors] of [
      [() => undefined, []],
      [() => Promise.reject(failure), [failure]],
    ]) {
      const ended = deferred();
      const app = appOf(EVENTS, async function* ({ signal }) {
        try {
          yield await sleep(60_000, row, { signal });
        } finally {
          ended.resolve();
          await cleanUp();
        }
      });
      await whileOpen(app, (_, leave) => {
        leave();
        return ended.promise;
      });
      await sleep(10);
      expect(app.errors).toEqual(errors);
    }
  });

  test('the signal is hidden, and aborts only for a client that leaves', async () => {
    const inputs = [];
    const app = serve([
      validate({ query: { waits: t.boolean() } }).handle((input) => {
        inputs.push({ input, signal: input.signal });
        return input.query.waits ? sleep(60_000, 1, { signal: input.signal }) : generate('a');
      }),
    ]);
    await withServer(app.listener, async (port) => {
      await collect(await open(port, { path: '/?waits=false' }).response).isWhole;
      const { leave } = open(port, { path: '/?waits=true' });
      await until(() => inputs.length === 2);
      leave();
      await until(() => inputs[1].signal.aborted);
    });
    await sleep(10);
    const [{ input, signal }] = inputs;
    expect([Object.keys(input), signal.aborted, app.errors]).toEqual([
      ['query', 'context'],
      false,
      [],
    ]);
  });

  test('the document has the schema of one item', () => {
    const { paths } = openapi(appOf(EVENTS, generate).app, { info: { title: 'a', version: '1' } });
    expect(paths['/'].get.responses[200].content).toEqual({
      [EVENTS]: { schema: { $ref: '#/components/schemas/Tick' } },
    });
  });
});
