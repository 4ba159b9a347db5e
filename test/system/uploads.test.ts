import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratchFolder, writeFiles } from '../support/scratch';

jest.setTimeout(120_000);

const scratch = scratchFolder(tmpdir());

/** Has curl send a file of some size to a server with a 64 MB heap, whose files may have `blocks` blocks. */
async function send(bytes, blocks = 'unlimited') {
  const dir = mkdtempSync(join(scratch, 'dir-'));
  const [film] = writeFiles(scratch, { 'größe.mp4': '' });
  truncateSync(film, bytes);
  const command = [
    process.execPath,
    '--max-old-space-size=64',
    join(__dirname, 'uploads-server.mjs'),
    dir,
  ];
  const server = spawn('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command]);
  try {
    const url = `http://127.0.0.1:${Number((await once(server.stdout, 'data'))[0])}`;
    const { stdout } = await promisify(execFile)('curl', [
      '-sS',
      '--noproxy',
      '*',
      '-F',
      'title=Zoë',
      '-F',
      `film=@${film}`,
      url,
    ]);
    return { answer: JSON.parse(stdout), dir };
  } finally {
    server.kill();
  }
}

test('200 MB go through a server with a 64 MB heap, and are not in its memory', async () => {
  const { answer } = await send(200e6);
  process.stderr.write(`The server's peak resident size: ${Math.round(answer.peakMB)} MB\n`);
  expect(answer).toMatchObject({
    title: 'Zoë',
    film: { name: 'größe.mp4', size: 200e6 },
    stored: 200e6,
  });
  expect(answer.peakMB).toBeLessThan(200);
});

test('a disk that takes no more is a 500 with its cause, and leaves no file', async () => {
  const { answer, dir } = await send(5e6, 1000);
  expect([answer, readdirSync(dir)]).toEqual([{ cause: 'EFBIG' }, []]);
});
