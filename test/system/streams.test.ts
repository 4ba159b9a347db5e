import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../support/sockets';

jest.setTimeout(120_000);

// The rows are 220 MB. Bytes that wait for the client would be outside the heap, so the resident size counts too.
test.each(['express', 'koa'])(
  'a million rows reach a slow client of %s from a 64 MB heap',
  async (framework) => {
    const script = join(__dirname, 'streams-server.mjs');
    const server = spawn(process.execPath, ['--max-old-space-size=64', script, framework]);
    try {
      const response = await open(Number((await once(server.stdout, 'data'))[0])).response;
      let [count, tail, pauseAt] = [0, '', 0];
      for await (const text of response.setEncoding('utf8')) {
        count += text.split('\n').length - 1;
        tail = (tail + text).slice(-100);
        if (count >= pauseAt) await sleep(500, (pauseAt += 200_000));
      }
      const peak = JSON.parse(tail.split('\n').at(-2));
      expect([count, peak.text]).toEqual([1e6 + 1, 'peak MB']);
      expect(peak.id).toBeLessThan(200);
    } finally {
      server.kill();
    }
  },
);
