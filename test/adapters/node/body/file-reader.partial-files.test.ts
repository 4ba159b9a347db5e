// A part of a file must not pass for the file, or stay on disk.
import { readdirSync } from 'node:fs';
import { connect as connectHttp2, constants, createServer as createHttp2Server } from 'node:http2';
import { connect } from 'node:net';
import { t } from 'structgate';
import { frameworks } from '../../../support/frameworks';
import { scratchFolder } from '../../../support/scratch';
import { deferred, until, withServer } from '../../../support/sockets';

const dir = scratchFolder();

describe.each(frameworks)('$name', ({ validate, serve, isKoa }) => {
  test.each([
    [{}, 400],
    [{ headers: { other: t.string().optional() } }, 400],
    [{ headers: { range: t.string().alias('Content-Range') } }, 204],
  ])('Content-Range is taken only by a guard that reads it (%#)', async (sources, status) => {
    await serve([validate({ ...sources, body: t.file() })])
      .http.put('/')
      .set({ 'Content-Type': 'image/png', 'Content-Range': 'bytes 0-1/1000' })
      .send(Buffer.from('ab'))
      .expect(status);
  });

  test('a file with two types is a 415', async () => {
    const { http } = serve([validate(t.file())]);
    await http.put('/').type('image/png, image/gif').send(Buffer.from('ab')).expect(415);
  });

  test('pipelined uploads are removed when their client has gone', async () => {
    const app = serve([validate(t.file(), { uploads: { dir } })]);
    // The first request gets no response, so the others wait behind it.
    const listener = (req, res) => req.method === 'PUT' && app.listener(req, res);
    await withServer(listener, async (port) => {
      const socket = connect(port, '127.0.0.1');
      const put = 'PUT / HTTP/1.1\r\nHost: test\r\nContent-Length: 3\r\n\r\nabc';
      socket.write(`GET / HTTP/1.1\r\nHost: test\r\n\r\n${put.repeat(12)}`);
      await until(() => app.seen.length === 12);
      expect(readdirSync(dir)).toHaveLength(12);
      socket.destroy();
      await until(() => readdirSync(dir).length === 0);
    });
  });

  if (!isKoa) return;

  test.each([
    [{}, 'NGHTTP2_CANCEL'],
    [{}, 'NGHTTP2_NO_ERROR'],
    [{ 'content-length': 100 }, 'NGHTTP2_CANCEL'],
  ])('on HTTP/2, a file that is cut short is a 400 (%j, %s)', async (length, code) => {
    const verdict = deferred();
    const options = { uploads: { dir }, onError: ({ status }) => verdict.resolve(status) };
    const app = serve([validate(t.file(), options).handle(() => verdict.resolve('passed'))]);
    const streams = [];
    const listener = (req, res) => streams.push(req.stream) && app.listener(req, res);
    const cut = async (port) => {
      const session = connectHttp2(`http://127.0.0.1:${port}`).on('error', () => undefined);
      const stream = session.request({ ':method': 'PUT', ...length });
      stream.on('error', () => undefined).write('abc');
      await until(() => readdirSync(dir).length === 1);
      // A client's `close` would end the body first.
      if (code === 'NGHTTP2_CANCEL') session.destroy();
      else streams[0].close(constants[code]);
      expect([await verdict.promise, readdirSync(dir)]).toEqual([400, []]);
      session.destroy();
    };
    await withServer(listener, cut, createHttp2Server);
  });
});
