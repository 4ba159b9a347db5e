// Sends good, bad and aborted requests side by side. Run it with --expose-gc.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync, rmdirSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { download, reports, running, startServers, uploadFolder } from './servers.mjs';

const REQUESTS = 100_000;
const STAGES = 5;
const CLIENTS = 16;
const DEADLINE_MS = 600_000;
const MAX_GROWTH_BYTES = 2_000_000;

const faults = [];
process.on('unhandledRejection', (reason) => faults.push(reason));
setTimeout(() => assert.fail('The soak did not end in time'), DEADLINE_MS).unref();

const servers = await startServers(faults);
const agent = new Agent({ keepAlive: true });
const json = { 'content-type': 'application/json' };

const exchange =
  (status, body, headers = json, path = '/') =>
  async (port, id) => {
    const sent = request({
      host: '127.0.0.1',
      port,
      agent,
      method: 'POST',
      path: `${path}?id=${id}`,
      headers: { ...headers, 'x-id': id },
    });
    const [response] = await once(sent.end(body(id)), 'response');
    const answer = JSON.parse(Buffer.concat(await response.toArray()));
    assert.equal(response.statusCode, status);
    if (status === 200) assert.deepEqual(answer, path === '/' ? [id, id, id] : { id });
  };

const abort =
  (headers, type = json['content-type'], start = () => '{"id"') =>
  async (port, id) => {
    const socket = connect(port, '127.0.0.1').resume();
    socket.end(
      `POST /?id=${id} HTTP/1.1\r\nHost: soak\r\nContent-Type: ${type}\r\n${headers}\r\n\r\n${start(id)}`,
    );
    await once(socket, 'close');
  };

/** Leaves at once, or when the response has the `awaited` text in it. */
const leave = (path, awaited) => async (port, id) => {
  const socket = connect(port, '127.0.0.1');
  await new Promise((resolve) =>
    socket.write(`GET ${path}?id=${id} HTTP/1.1\r\nHost: soak\r\n\r\n`, resolve),
  );
  if (awaited) {
    let text = '';
    for await (const chunk of socket) if ((text += chunk).includes(awaited(id))) return;
    assert.fail(`The response ended without ${awaited(id)}`);
  }
  socket.destroy();
};

const multipart = { 'content-type': 'multipart/form-data; boundary=b' };
const part = (names, content) =>
  `--b\r\nContent-Disposition: form-data; ${names}\r\n\r\n${content}\r\n`;
const upload = (size) => (id) =>
  `${part('name=photo; filename=a', 'x'.repeat(size))}${part('name=id', id)}--b--`;

const KINDS = [
  exchange(200, upload(100), multipart),
  exchange(422, upload(101), multipart),
  exchange(400, (id) => upload(50)(id).slice(0, -5), multipart),
  abort('Content-Length: 900', multipart['content-type'], (id) =>
    upload(100)(id).slice(0, id % 230),
  ),
  exchange(200, (id) => JSON.stringify({ id, tags: ['a'] })),
  exchange(200, (id) => `id=${id}&tags[]=a`, {
    'content-type': 'application/x-www-form-urlencoded',
  }),
  exchange(200, (id) => gzipSync(`{"id":${id}}`), { ...json, 'content-encoding': 'gzip' }),
  exchange(422, (id) => `{"id":${id + 1}}`),
  exchange(422, (id) => `{"id":"${id}","key${id}":1}`),
  exchange(400, () => '{"id":'),
  exchange(200, (id) => `{ "t\\u0061gs": ["é"], "id": 0, "id": ${id}.0000000000000000 }`),
  exchange(400, (id) => `{"id":${id},"tags":${'['.repeat(900)}`),
  exchange(413, () => ' '.repeat(3000)),
  exchange(415, () => 'a', { 'content-type': 'text/plain' }),
  exchange(200, (id) => `{"id":${id},"key${id}":1}`, json, '/live'),
  exchange(200, (id) => `{"id":"${id}"}`, json, '/live'),
  abort('Content-Length: 50'),
  leave('/download'),
  leave('/download', () => '200 OK'),
  leave('/events'),
  leave('/events', (id) => `data: ${id}\n\n`),
  exchange(200, (id) => `{"id":${id}}`),
  abort('Content-Length: 50\r\nContent-Encoding: gzip'),
];

/** Where the system shows them, as Linux does. The folder's own descriptor is closed by then. */
const openFiles = (folder = '/proc/self/fd') =>
  (existsSync(folder) ? readdirSync(folder) : [])
    .map((name) => `${folder}/${name}`)
    .filter(existsSync)
    .map((link) => readlinkSync(link));

let nextId = 0;
async function client(lastId) {
  while (nextId < lastId) {
    const id = nextId++;
    await KINDS[id % KINDS.length](servers[id % servers.length].address().port, id);
  }
}

const heaps = [];
for (let stage = 1; stage <= STAGES; stage++) {
  await Promise.all(Array.from({ length: CLIENTS }, () => client((stage * REQUESTS) / STAGES)));
  await sleep(500);
  gc();
  heaps.push(process.memoryUsage().heapUsed);
  console.log(
    `${nextId} requests, ${faults.length} faults, heap ${(heaps.at(-1) / 1e6).toFixed(1)} MB`,
  );
}

agent.destroy();
for (const server of servers) server.close();
assert.deepEqual([faults, running.size], [[], 0]);
assert.ok(
  reports.request > 0 && reports.request === reports.response,
  'A dry run has lost a report',
);
assert.deepEqual(readdirSync(uploadFolder), []);
assert.deepEqual(
  openFiles().filter((path) => path.startsWith(uploadFolder)),
  [],
);
rmdirSync(uploadFolder);
rmSync(download);
assert.ok(heaps.at(-1) - heaps[0] < MAX_GROWTH_BYTES, 'The heap grew');
