import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { bestOfRounds, figure, pathOf, printTable } from './measure.mjs';
import { poolOf, workloads } from './workloads.mjs';

const CONNECTIONS = 8;
const WARM_UP = 8000;
const BATCH = 4000;
const BATCHES = 3;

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

async function measure(task) {
  const requests = poolOf(workloads[task.schema]).map((body) =>
    Buffer.from(
      `POST / HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    ),
  );
  const server = fork(pathOf('http-server.mjs'), [JSON.stringify(task)]);
  try {
    const [port] = await once(server, 'message');
    const cpuTime = async () => {
      server.send('cpu');
      const [{ user, system }] = await once(server, 'message');
      return user + system;
    };
    await send(port, requests, WARM_UP);
    let best = Infinity;
    for (let batch = 0; batch < BATCHES; batch++) {
      const before = await cpuTime();
      await send(port, requests, BATCH);
      best = Math.min(best, (await cpuTime()) - before);
    }
    return { us: best / BATCH };
  } finally {
    server.disconnect();
  }
}

export async function http() {
  const routes = Object.entries(GUARDS).flatMap(([framework, guards]) =>
    guards.map((guard) => ({ framework, guard })),
  );
  const results = await bestOfRounds(
    SCHEMAS.flatMap((schema) => routes.map((route) => ({ ...route, schema }))),
    measure,
    'us',
  );
  const cost = (framework, guard, schema) =>
    results.find(
      (each) => each.framework === framework && each.guard === guard && each.schema === schema,
    ).us;
  const cell = ({ framework, guard }, schema) =>
    `${figure(cost(framework, guard, schema))} (${(cost(framework, guard, schema) / cost(framework, 'parser', schema)).toFixed(2)})`;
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
