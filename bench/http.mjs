import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { figure, inRounds, paired, pathOf, printTable, ROUNDS, typical } from './measure.mjs';
import { poolOf, workloads } from './workloads.mjs';

const CONNECTIONS = 8;
const WARM_UP = 10_000;
const BATCH = 2000;
const BATCHES = 5;

const SHARED = ['parser', 'structgate', 'parser + structgate'];
const GUARDS = {
  express: [
    ...SHARED,
    'parser + express-zod-safe',
    'parser + celebrate',
    'parser + express-validator',
  ],
  koa: SHARED,
};
const SCHEMAS = ['register', 'order'];

/** Sends requests one after the other on each of a few kept-alive connections. */
function send(port, requests, count) {
  const onOneConnection = async () => {
    const socket = connect(port, '127.0.0.1').setTimeout(10_000, () =>
      socket.destroy(new Error('No answer')),
    );
    for (let sent = 0; sent < count / CONNECTIONS; sent++) {
      socket.write(requests[sent % requests.length]);
      const [answer] = await once(socket, 'data');
      assert.equal(answer.toString('latin1', 9, 12), '201');
    }
    socket.destroy();
  };
  return Promise.all(Array.from({ length: CONNECTIONS }, onOneConnection));
}

async function startServer(task, requests) {
  const server = fork(pathOf('http-server.mjs'), [JSON.stringify(task)]);
  const [port] = await once(server, 'message');
  await send(port, requests, WARM_UP);
  async function cpuTime() {
    server.send('cpu');
    const [{ user, system }] = await once(server, 'message');
    return user + system;
  }
  async function batch() {
    const before = await cpuTime();
    await send(port, requests, BATCH);
    return { us: ((await cpuTime()) - before) / BATCH };
  }
  return { ...task, batch, stop: () => server.disconnect() };
}

/** The servers for one body run side by side, and take turns with short batches. */
async function measure(routes, schema) {
  const head = 'POST / HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json';
  const requests = poolOf(workloads[schema]).map((body) =>
    Buffer.from(`${head}\r\nContent-Length: ${body.length}\r\n\r\n${body}`),
  );
  const servers = [];
  try {
    for (const route of routes) servers.push(await startServer({ ...route, schema }, requests));
    return await inRounds(servers, (server) => server.batch(), BATCHES);
  } finally {
    for (const server of servers) server.stop();
  }
}

export async function http() {
  const routes = Object.entries(GUARDS).flatMap(([framework, guards]) =>
    guards.map((guard) => ({ framework, guard })),
  );
  const results = [];
  // Two processes with the same code can differ by a fifth, so each round starts new ones.
  for (let round = 0; round < ROUNDS; round++) {
    for (const schema of SCHEMAS) results.push(...(await measure(routes, schema)));
  }
  const cost = (framework, guard, schema) => ({
    rounds: results
      .filter(
        (each) => each.framework === framework && each.guard === guard && each.schema === schema,
      )
      .flatMap((each) => each.rounds),
  });
  function cell({ framework, guard }, schema) {
    const [own, parser] = [guard, 'parser'].map((name) => cost(framework, name, schema));
    return `${figure(typical(own, 'us'))} (${paired(own, parser, 'us').toFixed(2)})`;
  }
  printTable(
    "The server's CPU for one request, in microseconds (and over the parser alone)",
    ['framework', 'middleware', ...SCHEMAS],
    routes.map((route) => [
      route.framework,
      route.guard,
      ...SCHEMAS.map((schema) => cell(route, schema)),
    ]),
  );
}
