import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure, inRounds, paired, pathOf, printTable, typical } from './measure.mjs';

const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
const CASES = [
  { name: '100 MB, to disk', size: 100e6, count: 4, toDisk: true },
  { name: '5 MB, to disk', size: 5e6, count: 100, toDisk: true },
  { name: '5 MB, in memory', size: 5e6, count: 200 },
  { name: '50 kB, in memory', size: 50e3, count: 10_000 },
];

const partHead = (names) => `--${BOUNDARY}\r\nContent-Disposition: form-data; ${names}\r\n\r\n`;

async function measure({ reader, dir, body, size, count }) {
  const server = fork(pathOf('upload-server.mjs'), [JSON.stringify({ reader, dir })]);
  const [port] = await once(server, 'message');
  async function send(times) {
    for (let sent = 0; sent < times; sent++) {
      const headers = { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` };
      const [response] = await once(
        request({ host: '127.0.0.1', port, method: 'POST', headers }).end(body),
        'response',
      );
      assert.equal(Number(Buffer.concat(await response.toArray())), size);
    }
  }
  try {
    await send(count / 2);
    const start = performance.now();
    await send(count);
    const rate = (size * count) / 1000 / (performance.now() - start);
    server.send('memory');
    return { rate, peak: (await once(server, 'message'))[0] };
  } finally {
    server.disconnect();
  }
}

export async function uploads() {
  const rows = [];
  for (const { name, size, count, toDisk } of CASES) {
    const dir = toDisk && mkdtempSync(join(tmpdir(), 'structgate-bench-'));
    const parts = [
      `${partHead('name="title"')}A\r\n${partHead('name="film"; filename="a"')}`,
      randomBytes(size),
      `\r\n--${BOUNDARY}--\r\n`,
    ];
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const [ours, theirs] = await inRounds(
      ['guard', 'multer'].map((reader) => ({ reader, dir, body, size, count })),
      measure,
    );
    rows.push([
      name,
      ...['rate', 'peak'].map(
        (key) => `${figure(typical(ours, key))} (${paired(ours, theirs, key).toFixed(2)})`,
      ),
    ]);
    if (dir) rmSync(dir, { recursive: true, force: true });
  }
  printTable('Uploads (and over multer)', ['file', 'MB a second', 'peak resident MB'], rows);
}
