import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Serves on loopback for as long as `use` runs. */
export async function withServer(listener, use, create = createServer) {
  const server = create(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(server.address().port);
  } finally {
    server.close();
    if (create === createServer) server.closeAllConnections();
  }
}

/** Sends a request exactly as it is written, and gives the answer's status and text. */
export const sendRaw = (listener, head, body = '') =>
  withServer(listener, async (port) => {
    const socket = connect(port, '127.0.0.1');
    socket.write([...head, 'Host: test', 'Connection: close', '', body].join('\r\n'));
    const text = Buffer.concat(await socket.toArray()).toString();
    return { status: Number(text.slice(9, 12)), text };
  });

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve) => (result.resolve = resolve));
  return result;
}

/** Sends a request on a connection of its own. `response` is undefined if that breaks before the headers. */
export function open(port, options = {}) {
  const sent = request({ host: '127.0.0.1', port, agent: false, ...options }).end();
  const response = new Promise((resolve) =>
    sent.on('response', resolve).on('error', () => resolve(undefined)),
  );
  return { response, leave: () => sent.destroy() };
}

/** Collects a response's text as it arrives. `isWhole` settles at its end. */
export function collect(response) {
  const body = { text: '' };
  response.setEncoding('utf8').on('data', (text) => (body.text += text));
  body.isWhole = new Promise((resolve) => response.on('close', () => resolve(response.complete)));
  return body;
}

export async function until(isDone) {
  for (let tries = 0; !isDone(); tries++) {
    if (tries > 2000) throw new Error(`Still false: ${isDone}`);
    await sleep(5);
  }
}

/** How often this process has a file open, where the system shows that, as Linux does. */
export function descriptorsOf(path, folder = '/proc/self/fd') {
  return (existsSync(folder) ? readdirSync(folder) : []).filter((name) => {
    try {
      return readlinkSync(`${folder}/${name}`) === path;
    } catch {
      return false;
    }
  }).length;
}
