import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { inRounds, pathOf, ROUNDS } from './measure.mjs';
import { requestsOf } from './workloads.mjs';

const CONNECTIONS = 8;
const BATCHES = 5;
const WARM_UP_BATCHES = 5;

const batchSize = (workload) => (workload === 'bulk' ? 200 : 2000);

/** Sends requests one after the other on each of a few kept-alive connections. */
function send(port, requests, count) {
  const onOneConnection = () =>
    new Promise((resolve, reject) => {
      const socket = connect(port, '127.0.0.1').on('error', reject);
      socket.setTimeout(10_000, () => socket.destroy(new Error('No response')));
      let [sent, awaited] = [0, 0];
      const next = () =>
        sent < count / CONNECTIONS
          ? socket.write(requests[sent++ % requests.length])
          : resolve(socket.destroy());
      socket.on('data', (chunk) => {
        if (awaited === 0) {
          const head = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
          assert.match(head, /^HTTP\/1.1 20[01]/);
          awaited = head.length + Number(/content-length: (\d+)/i.exec(head)[1]);
        }
        if ((awaited -= chunk.length) === 0) next();
      });
      next();
    });
  return Promise.all(Array.from({ length: CONNECTIONS }, onOneConnection));
}

async function startServer(script, task, requests) {
  const server = fork(pathOf(script), [JSON.stringify(task)]);
  const [port] = await once(server, 'message');
  const size = batchSize(task.workload);
  await send(port, requests, size * WARM_UP_BATCHES);
  async function cpuTime() {
    server.send('cpu');
    const [{ user, system }] = await once(server, 'message');
    return user + system;
  }
  async function batch() {
    const before = await cpuTime();
    await send(port, requests, size);
    return { us: ((await cpuTime()) - before) / size };
  }
  return { batch, stop: () => server.disconnect() };
}

/** The CPU time of a server for each route. They run side by side, and take turns with short batches. */
export async function cpuTimes(script, routes, workload) {
  const requests = requestsOf(workload).map((request) => Buffer.from(request));
  const results = routes.map((route) => ({ ...route, rounds: [] }));
  // Two processes with the same code can differ by a fifth, so each round starts new ones.
  for (let round = 0; round < ROUNDS; round++) {
    const servers = [];
    try {
      for (const route of routes) {
        servers.push(await startServer(script, { ...route, workload }, requests));
      }
      const batches = await inRounds(servers, (server) => server.batch(), BATCHES);
      batches.forEach(({ rounds }, index) => results[index].rounds.push(...rounds));
    } finally {
      for (const server of servers) server.stop();
    }
  }
  return results;
}

/** For a server's script: tells the parent the port, and its CPU time when asked. */
export function report(server) {
  process.send(server.address().port);
  process.on('message', () => process.send(process.cpuUsage()));
  process.on('disconnect', () => process.exit());
}
