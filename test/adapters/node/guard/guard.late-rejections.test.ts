// Middleware for timeouts responds while a guard is still at work.
import { connect } from 'node:net';
import { problem, t } from 'structgate';
import { z } from 'zod';
import { frameworks } from '../../../support/frameworks';
import { collect, deferred, until, withServer } from '../../../support/sockets';

describe.each(frameworks)('$name', ({ validate, auth, loader, serve, isKoa }) => {
  const rejecting = (wait) => () => wait().then(() => Promise.reject(problem(404)));
  const invalid = (wait) => ({ query: t.object({}).checkAsync(() => wait().then(() => false)) });
  const STAGES = {
    auth: (wait) => validate({ auth: auth.custom(wait) }),
    verify: (wait) => validate({}, { verify: wait }),
    'a loader': (wait) => validate({ record: loader({}, rejecting(wait)) }),
    "a loader's source": (wait) => validate({ record: loader(invalid(wait), () => 1) }),
    'a loader that passes': (wait) => validate({ record: loader({}, wait) }),
    context: (wait) => validate({}, { context: rejecting(wait) }),
    'an async rule': (wait) => validate(invalid(wait)),
    "onError: 'throw'": (wait) => validate(invalid(wait), { onError: 'throw' }),
    'an onError that responds': (wait) =>
      validate(invalid(wait), {
        onError: (sent, ctx, res) => (isKoa ? (ctx.body = sent) : res.json(sent)),
      }),
    'an onError that passes it on': (wait) =>
      validate(invalid(wait), {
        onError: (_, ctx, _res, next) => (isKoa ? ctx.throw(500) : next(new Error('rejected'))),
      }),
    errorBody: (wait) =>
      validate(
        { query: { id: t.int() } },
        { errorBody: { schema: z.any().refine(wait), from: () => 1 } },
      ),
    'a handler': (wait) => validate({}).handle(rejecting(wait)),
    'a generator': (wait) =>
      validate({}).handle(async function* () {
        yield await rejecting(wait)();
      }),
    'a result that is still being written': (wait) =>
      validate({}, { responses: { 200: z.any().refine(wait) } }).handle(() => 1),
  };

  test.each(Object.keys(STAGES))('%s leaves the connection to the next request', async (stage) => {
    const [responses, goOn] = [[], deferred()];
    let isWaiting = false;
    const wait = () => ((isWaiting = true), goOn.promise);
    const app = serve([STAGES[stage](wait)]);
    const listener = (req, res) => responses.push(res) === 1 && app.listener(req, res);
    await withServer(listener, async (port) => {
      const socket = connect(port, '127.0.0.1');
      const received = collect(socket);
      socket.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(2));
      await until(() => isWaiting && responses.length === 2);
      responses[0].writeHead(503).end();
      // Zod's refinements pass, and the other stages reject.
      goOn.resolve(['errorBody', 'a result that is still being written'].includes(stage));
      await until(() => received.text.includes('503'));
      responses[1].end('second');
      await until(() => received.text.includes('second') || socket.destroyed);
      expect([received.text.match(/HTTP\/1.1 \d+/g), app.errors]).toEqual([
        ['HTTP/1.1 503', 'HTTP/1.1 200'],
        [],
      ]);
    });
  });
});
