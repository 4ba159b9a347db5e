import { once } from 'node:events';
import * as http2 from 'node:http2';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { inject } from 'light-my-request';
import { createRequest } from 'node-mocks-http';
import { t } from 'structgate';
import { stateOfBody } from '../../../../src/adapters/node/interop/body-state';
import { FORM, frameworks, JSON_TYPE, post } from '../../../support/frameworks';
import { likeCloudFunctions, viaLambda } from '../../../support/hosts';
import { deferred, sendRaw, withServer } from '../../../support/sockets';

const PATCH = 'application/x-patch+json';
const Filter = t.object({ ids: t.array(t.int()).optional() });
const chunked = (type) => [
  'POST / HTTP/1.1',
  'Transfer-Encoding: chunked',
  `Content-Type: ${type}`,
];

const SENDERS = {
  nothing: (app) => app.http.post('/'),
  json: (app) => post(app, JSON_TYPE, '{"ids":[7]}'),
  '{}': (app) => post(app, JSON_TYPE, '{}'),
  'a spaced {}': (app) => post(app, JSON_TYPE, '{ }\n'),
  'a chunked {}': (app) => sendRaw(app.listener, chunked(JSON_TYPE), '2\r\n{}\r\n0\r\n\r\n'),
  'no chunks': (app) => sendRaw(app.listener, chunked(JSON_TYPE), '0\r\n\r\n'),
  'a skipped type': (app) => post(app, PATCH, '{"ids":[7]}'),
  form: (app) => post(app, FORM, 'ids=7'),
  'a file alone': (app) => app.http.post('/').attach('a', Buffer.from('1'), 'a.txt'),
  'json to a lambda': (app) => viaLambda(app, { 'content-type': JSON_TYPE }, '{"ids":[7]}'),
  'nothing to a lambda': (app) => viaLambda(app),
};

const nameOf = ({ is, by }) => (by ? `${is} by ${by}` : is);

describe.each(frameworks)(
  '$name',
  ({ validate, serve, step, parsers, multer, exchangeOf, isKoa }) => {
    const before = {
      ...parsers,
      multer: [multer().any()],
      'typed guard': [validate(Filter)],
      guard: [validate(t.unknown(), { accepts: ['json', 'form'] })],
      logger: [step((req) => once(req.resume(), 'end'))],
      'own parser': [
        step(async (req, holder) => (holder.body = JSON.parse(Buffer.concat(await req.toArray())))),
      ],
      'cloud functions': [step(likeCloudFunctions)],
    };

    test.each(
      [
        ['none', 'nothing', 'none'],
        ['none', 'json', 'unread'],
        ['usual', 'nothing', 'none'],
        ['usual', 'json', 'parsed'],
        ['usual', 'form', 'parsed'],
        ['usual', '{}', 'parsed'],
        ['usual', 'a spaced {}', 'parsed'],
        ['usual', 'a chunked {}', 'parsed'],
        ['usual', 'no chunks', 'none'],
        ['usual', 'a skipped type', 'unread'],
        ['usual, logger', 'a skipped type', 'lost by middleware'],
        ['usual, multer', 'a file alone', 'parsed'],
        ['usual, own parser', 'a skipped type', 'parsed'],
        ['logger', 'json', 'lost by middleware'],
        ['logger', 'no chunks', 'none'],
        ['own parser', '{}', 'parsed'],
        ['koa-body', 'a chunked {}', 'parsed'],
        ['koa-body', 'a skipped type', 'unread'],
        ['raw', 'json', 'kept by parser'],
        ['text', 'json', 'kept by parser'],
        ['guard', 'a spaced {}', 'parsed'],
        ['typed guard', 'json', 'read'],
        ['guard', 'no chunks', 'none'],
        ['none', 'json to a lambda', 'kept by host'],
        ['none', 'nothing to a lambda', 'none'],
        ['usual', 'json to a lambda', 'parsed'],
        ['cloud functions', 'json', 'parsed'],
        ['cloud functions', 'form', 'kept by parser'],
      ].filter(([names]) => names.split(', ').every((each) => each in before)),
    )('behind %s, %s is %s', async (names, sent, state) => {
      const states = [];
      const look = (subject, ...rest) => {
        states.push(nameOf(stateOfBody(exchangeOf(subject))));
        return rest.at(-1)();
      };
      const probe = isKoa ? look : (req, _res, next) => look(req, next);
      await SENDERS[sent](serve([...names.split(', ').map((each) => before[each]), probe]));
      expect(states).toEqual([state]);
    });

    test('a body that a parser skipped and a logger read is a 500', async () => {
      const app = serve([parsers.usual, before.logger, validate(Filter)]);
      await SENDERS['a skipped type'](app).expect(500);
      expect([app.seen, app.errors[0].message]).toEqual([
        [],
        expect.stringMatching(/has read the request stream/),
      ]);
    });

    test.each([
      ['paused', (req) => void req.pause()],
      [
        'listened to',
        (req) =>
          once(
            req.on('readable', () => undefined),
            'readable',
          ),
      ],
    ])('a stream that middleware has %s is read', async (_, act) => {
      const app = serve([step(act), validate(Filter)]);
      await SENDERS.json(app).expect(204);
      expect(app.dto().body).toEqual({ ids: [7] });
    });

    /** An app whose guard runs only after `act`, with the status that it refuses with. */
    function late(act, ...first) {
      const refused = deferred();
      const app = serve([
        ...first,
        step(act),
        validate(Filter, { onError: ({ status }) => refused.resolve(status) }),
        step(() => refused.resolve('passed')),
      ]);
      return { app, verdict: refused.promise };
    }

    test.each([
      ['with a length, sent at once', 'Content-Length: 11', '{"ids":[7]}', ''],
      ['with a length, sent after the answer', 'Content-Length: 11', '', '{"ids":[7]}'],
      [
        'in chunks, sent at once',
        'Transfer-Encoding: chunked',
        'b\r\n{"ids":[7]}\r\n0\r\n\r\n',
        '',
      ],
      [
        'in chunks, sent after the answer',
        'Transfer-Encoding: chunked',
        '',
        'b\r\n{"ids":[7]}\r\n0\r\n\r\n',
      ],
    ])(
      'a body that Node dropped for an early answer is a 400: %s',
      async (_, framing, early, later) => {
        for (const waitsForEnd of [false, true]) {
          const timeOut = (req, _holder, res) =>
            Promise.all([waitsForEnd && once(req, 'end'), once(res.end(), 'finish')]);
          const { app, verdict } = late(timeOut, parsers.usual);
          await withServer(app.listener, async (port) => {
            const socket = connect(port, '127.0.0.1');
            socket.write(
              `POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${PATCH}\r\n${framing}\r\n\r\n${early}`,
            );
            await once(socket, 'data');
            socket.write(later);
            expect([await verdict, app.seen]).toEqual([400, []]);
            socket.destroy();
          });
        }
      },
    );

    if (isKoa) {
      test.each([[{}], [{ 'content-length': 11 }]])(
        'so is one of an HTTP/2 stream that was cancelled (%j)',
        async (length) => {
          const arrived = deferred();
          const { app, verdict } = late((req) => {
            arrived.resolve();
            return once(req, 'close');
          });
          const cancel = async (port) => {
            const session = http2.connect(`http://127.0.0.1:${port}`);
            const stream = session.request({
              ':method': 'POST',
              'content-type': JSON_TYPE,
              ...length,
            });
            stream.on('error', () => undefined).end('{"ids":[7]}');
            await arrived.promise;
            stream.close(http2.constants.NGHTTP2_CANCEL);
            expect(await verdict).toBe(400);
            session.close();
          };
          await withServer(app.listener, cancel, http2.createServer);
        },
      );

      test('a payload that is injected with no length is read', async () => {
        const app = serve([validate(Filter)]);
        await inject(app.listener, {
          method: 'POST',
          url: '/',
          headers: { 'content-type': JSON_TYPE },
          payload: Readable.from(['{"ids":[7]}']),
        });
        expect(app.dto().body).toEqual({ ids: [7] });
      });
    } else {
      test('a test double has a body, or none', () => {
        const doubles = [
          createRequest(),
          createRequest({ body: { a: 1 } }),
          { body: '{"a":1}' },
          {},
        ];
        expect(doubles.map((req) => nameOf(stateOfBody(exchangeOf(req))))).toEqual([
          'none',
          'parsed',
          'kept by host',
          'none',
        ]);
      });
    }

    test.each([
      [{ 'content-type': JSON_TYPE }, '{"ids":[7]}', 204],
      [{ 'content-type': JSON_TYPE, 'content-encoding': 'gzip' }, gzipSync('{"ids":[7]}'), 204],
      [{}, undefined, 204],
      [{ 'content-type': FORM }, 'ids=7', 415],
      [{ 'content-type': 'text/plain' }, '{}', 415],
      [{}, '{}', 415],
      [{ 'content-type': JSON_TYPE, 'content-encoding': 'zip' }, '{}', 415],
      [{ 'content-type': JSON_TYPE }, `{${' '.repeat(2e6)}}`, 413],
      [{ 'content-type': JSON_TYPE, 'content-encoding': 'gzip' }, gzipSync(' '.repeat(2e6)), 413],
      [{ 'content-type': JSON_TYPE }, '{"ids":', 400],
    ])('serverless-http answers as a real server does (%#)', async (headers, body, status) => {
      const app = serve([validate(Filter), validate(Filter)]);
      const real = await post(app, undefined, body ?? '', headers).unset(
        headers['content-type'] ? 'x' : 'content-type',
      );
      expect(await viaLambda(app, { ...headers }, body)).toEqual({ status, text: real.text });
      expect([real.status, app.seen[0]?.dto]).toEqual([status, app.seen[1]?.dto]);
    });
  },
);
