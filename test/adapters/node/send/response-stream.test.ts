// Each kind of body against each way in which a response can end.
import { once } from 'node:events';
import { createReadStream, openAsBlob, writeFileSync } from 'node:fs';
import { open as openFile } from 'node:fs/promises';
import { connect as connectHttp2, constants, createServer as createHttp2Server } from 'node:http2';
import { connect } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Minipass } from 'minipass';
import { problem, reply, response } from 'structgate';
import { frameworks } from '../../../support/frameworks';
import { scratchFolder } from '../../../support/scratch';
import {
  collect,
  deferred,
  descriptorsOf,
  open,
  until,
  withServer,
} from '../../../support/sockets';

/** More than the buffers of a connection hold, so that a client can leave in the middle. */
const LARGE = 24 * 1024 * 1024;
const SMALL = 200_000;
const CHUNK = 100_000;
const FAILURE = new Error('the disk has failed');

const scratch = scratchFolder();
const pathOf = (size) => join(scratch, String(size));
beforeAll(() => [SMALL, LARGE].forEach((size) => writeFileSync(pathOf(size), 'x'.repeat(size))));

/** Reads a file, and fails before the chunk `failsAt`. It has the file open only while it runs. */
async function* chunksOf({ size, failsAt }, state) {
  const file = await openFile(pathOf(size));
  state.isRunning = true;
  try {
    for (let index = 0; index * CHUNK < size; index++) {
      if (index === failsAt) throw FAILURE;
      state.wasRead = true;
      yield (await file.read(Buffer.alloc(CHUNK))).buffer;
    }
  } finally {
    await file.close();
    state.isRunning = false;
  }
}

function fileStream({ size, failsAt }, state) {
  const stream = createReadStream(pathOf(failsAt === 0 ? 'missing' : size));
  const read = stream._read.bind(stream);
  stream._read = (count) => {
    state.wasRead = true;
    if (failsAt > 0 && stream.bytesRead > 0) setTimeout(() => stream.destroy(FAILURE), 20);
    else read(count);
  };
  return { body: stream, isClosed: () => stream.closed };
}

function webStream(plan, state) {
  const chunks = chunksOf(plan, state);
  let isClosed = false;
  const source = {
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error: unknown) => {
        isClosed = true;
        throw error;
      });
      if (done) controller.close((isClosed = true));
      else controller.enqueue(value);
    },
    cancel: () => chunks.return((isClosed = true)),
  };
  return { body: new ReadableStream(source, { highWaterMark: 0 }), isClosed: () => isClosed };
}

/** Tells whether an iterator has given its last step, has thrown, or was told to return. */
function whenEnded(iterator) {
  let hasEnded = false;
  for (const method of ['next', 'return']) {
    const step = iterator[method].bind(iterator);
    iterator[method] = () => {
      hasEnded = true;
      const result = step();
      hasEnded = result.done;
      return result;
    };
  }
  return () => hasEnded;
}

/** A wrapper has to be started, or it would not close its file. */
const wrapping = (wrap) => (plan) => {
  const { body, isClosed } = fileStream(plan, {});
  return { body: wrap(body), isClosed };
};

const KINDS = {
  'a file stream': fileStream,
  'a Readable around a file stream': wrapping((file) => Readable.from(file)),
  'a Response around a file stream': wrapping((file) => new Response(file)),
  'a web stream': webStream,
  'a fetch Response'(plan, state) {
    const { body, isClosed } = webStream(plan, state);
    return { body: new Response(body), isClosed };
  },
  async 'a Blob'({ size, failsAt }) {
    const blob = await openAsBlob(pathOf(size));
    if (failsAt === undefined) return { body: blob, isClosed: () => true };
    // Node rejects a read of a file that has changed since.
    const changed = join(scratch, 'changed');
    writeFileSync(changed, 'a');
    const stale = await openAsBlob(changed);
    writeFileSync(changed, 'longer');
    return { body: failsAt === 0 ? stale : new Blob([blob, blob, stale]), isClosed: () => true };
  },
  'a generator'(plan, state) {
    const body = chunksOf(plan, state);
    const end = body.return.bind(body);
    let isClosed = false;
    body.return = () => end((isClosed = true));
    return { body, isClosed: () => isClosed || state.isRunning === false };
  },
  'a generator that is not async'({ size, failsAt }, state) {
    const body = (function* () {
      for (let index = 0; index * CHUNK < size; index++) {
        if (index === failsAt) throw FAILURE;
        state.wasRead = true;
        yield Buffer.alloc(CHUNK, 'x');
      }
    })();
    return { body, isClosed: whenEnded(body) };
  },
  'a stream that is no Readable'({ size, failsAt }) {
    const body = new Minipass();
    if (failsAt !== 0) body.write(Buffer.alloc(size, 'x'));
    if (failsAt === undefined) body.end();
    else setTimeout(() => body.destroy(FAILURE), 30);
    return { body, isClosed: () => body.destroyed };
  },
  /** It waits for ever, unless the ending needs it to go on. */
  'an idle stream'({ size, failsAt, ends, starts }) {
    const body = new PassThrough();
    if (ends) setTimeout(() => body.end(Buffer.alloc(size, 'x')), 20);
    if (starts || failsAt > 0) body.write('x');
    if (failsAt !== undefined) setTimeout(() => body.destroy(FAILURE), 30);
    return { body, isClosed: () => body.destroyed };
  },
};

const statusOf = async ({ response: arriving }) => (await arriving).resume().statusCode;

/** `act` is the client. `errors` is how many must reach the framework's error handling. */
const ENDINGS = {
  'is sent': {
    plan: { ends: true },
    async act({ response: arriving }) {
      const body = collect(await arriving);
      expect([await body.isWhole, body.text.length]).toEqual([true, SMALL]);
    },
  },
  'is asked for with HEAD': {
    method: 'HEAD',
    plan: { starts: true },
    act: async (client) => expect(await statusOf(client)).toBe(200),
  },
  'is asked for with HEAD, and fails': {
    method: 'HEAD',
    plan: { failsAt: 0 },
    errors: 1,
    act: async (client) => expect(await statusOf(client)).toBe(500),
  },
  'goes with a 304': {
    wrap: (body) => reply(304, body),
    isUnread: true,
    act: async (client) => expect(await statusOf(client)).toBe(304),
  },
  'has a bad header, and fails too': {
    plan: { failsAt: 0 },
    wrap: (body) => reply(200, body, { headers: { 'X-Name': 'отчёт' } }),
    isUnread: true,
    errors: 1,
    act: async (client) => expect(await statusOf(client)).toBe(500),
  },
  'has an undeclared status': {
    wrap: (body) => reply(418, body),
    isUnread: true,
    errors: 1,
    act: async (client) => expect(await statusOf(client)).toBe(500),
  },
  'fails before its first chunk': {
    plan: { failsAt: 0 },
    errors: 1,
    act: async (client) => expect(await statusOf(client)).toBe(500),
  },
  'fails after its first chunk': {
    plan: { failsAt: 1 },
    errors: 1,
    async act({ response: arriving }) {
      const sent = await arriving;
      expect([sent.statusCode, await collect(sent).isWhole]).toEqual([200, false]);
    },
  },
  'is returned after the client has left': {
    waitsForLeaving: true,
    act: ({ leave }, hasBegun) => hasBegun.then(leave),
  },
  'is left by a client that has seen none of it': {
    plan: { size: LARGE },
    act: ({ leave }, hasBegun) => hasBegun.then(leave),
  },
  'is left in the middle': {
    plan: { size: LARGE, starts: true },
    async act({ response: arriving, leave }) {
      await once(await arriving, 'readable');
      leave();
    },
  },
  'is left after its last chunk': {
    plan: { ends: true },
    async act({ response: arriving, leave }) {
      const body = collect(await arriving);
      await until(() => body.text.length === SMALL);
      leave();
    },
  },
};

const responses = { 200: response(null, { type: 'application/octet-stream' }), 304: null };

describe.each(frameworks)('$name', ({ validate, serve, isKoa }) => {
  describe.each(Object.keys(KINDS))('%s is closed', (kind) => {
    test.each(Object.keys(ENDINGS))('if it %s', async (name) => {
      const { plan, method, wrap, act, isUnread, errors = 0, waitsForLeaving } = ENDINGS[name];
      const [begun, state] = [deferred(), {}];
      let made;
      const app = serve([
        validate({}, { responses }).handle(async ({ signal }) => {
          begun.resolve();
          if (waitsForLeaving) await once(signal, 'abort');
          made = await KINDS[kind]({ size: SMALL, ...plan }, state);
          return wrap ? wrap(made.body) : made.body;
        }),
      ]);
      await withServer(app.listener, async (port) => {
        await act(open(port, { method }), begun.promise);
        await until(() => made?.isClosed() && !state.isRunning && app.errors.length >= errors);
        await until(() => descriptorsOf(pathOf(plan?.size ?? SMALL)) === 0);
      });
      // An error that nobody handles would fail the test in this time.
      await sleep(5);
      // Koa itself reports a connection that is reset before a body is set.
      expect(app.errors.filter(({ syscall }) => syscall !== 'read')).toHaveLength(errors);
      expect(Boolean(isUnread && state.wasRead)).toBe(false);
    });
  });

  const serveEach = (make) => {
    const made = [];
    const handler = (input) => (made[made.length] = make(input));
    return { made, ...serve([validate({}, { responses }).handle(handler)]) };
  };

  test('the streams of pipelined requests are closed when their connection is', async () => {
    const { made, listener } = serveEach(() => createReadStream(pathOf(LARGE)));
    await withServer(listener, async (port) => {
      const socket = connect(port, '127.0.0.1');
      socket.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(20));
      await until(() => made.length === 20);
      socket.destroy();
      await until(() => made.every((stream) => stream.closed));
    });
    expect(descriptorsOf(pathOf(LARGE))).toBe(0);
  });

  test('HEAD does not wait for an idle stream for ever', async () => {
    const { made, http } = serveEach(() => new PassThrough());
    await http.head('/').expect(200);
    await until(() => made[0].destroyed);
  });

  test('HEAD gets the status that a generator chooses', async () => {
    const { http } = serveEach(async function* () {
      yield await sleep(10).then(() => Promise.reject(problem(404)));
    });
    await http.head('/').expect(404);
  });

  test('over HTTP/1.0, a failure resets the connection', async () => {
    const { listener, errors } = serveEach(() => fileStream({ size: SMALL, failsAt: 1 }, {}).body);
    await withServer(listener, async (port) => {
      const socket = connect(port, '127.0.0.1');
      socket.write('GET / HTTP/1.0\r\n\r\n');
      await expect(socket.toArray()).rejects.toMatchObject({ code: 'ECONNRESET' });
    });
    expect(errors).toEqual([FAILURE]);
  });

  test.each([
    ['a CanceledError', Object.assign(new Error('canceled'), { name: 'CanceledError' }), 0],
    ['a wrapped AbortError', new Error('failed', { cause: AbortSignal.abort().reason }), 0],
    ['another error', FAILURE, 1],
  ])(
    'after the client has left, %s is reported only if it is no abort',
    async (_, error, count) => {
      const [begun, thrown] = [deferred(), deferred()];
      const { listener, errors } = serveEach(async ({ signal }) => {
        begun.resolve();
        await once(signal, 'abort');
        setImmediate(() => setImmediate(() => thrown.resolve()));
        throw error;
      });
      await withServer(listener, async (port) => {
        const { leave } = open(port);
        await begun.promise.then(leave);
        await thrown.promise;
      });
      expect(errors.filter((each) => each === error)).toHaveLength(count);
    },
  );

  test('a stream is closed where the function has responded by itself', async () => {
    const stream = new PassThrough();
    const handler = (_, subject, res) =>
      (isKoa ? (subject.body = 'own') : res.send('own')) && stream;
    await serve([validate({}).handle(handler)])
      .http.get('/')
      .expect(200, 'own');
    await until(() => stream.destroyed);
  });

  if (!isKoa) return;

  test("a stream is closed where Koa's middleware has turned the response into a 304", async () => {
    const conditional = (ctx, next) => next().then(() => (ctx.status = 304));
    const stream = createReadStream(pathOf(LARGE));
    const app = serve([conditional, validate({}).handle(() => stream)]);
    await app.http.get('/').expect(304);
    await until(() => stream.closed);
    expect(app.errors).toEqual([]);
  });

  test('on HTTP/2, a failure resets the stream, and a client that leaves aborts the signal', async () => {
    const signals = [];
    const { listener, errors } = serveEach(({ signal }) =>
      Readable.from(chunksOf({ size: LARGE, failsAt: signals.push(signal) > 1 ? -1 : 1 }, {})),
    );
    const use = async (port) => {
      const session = connectHttp2(`http://127.0.0.1:${port}`);
      const [error] = await once(session.request().resume(), 'error');
      expect(error.message).toMatch(/INTERNAL_ERROR/);
      const left = session.request();
      await once(left, 'readable');
      left.close(constants.NGHTTP2_CANCEL);
      await until(() => signals[1].aborted && descriptorsOf(pathOf(LARGE)) === 0);
      session.destroy();
    };
    await withServer(listener, use, createHttp2Server);
    expect(errors).toEqual([FAILURE]);
  });
});
