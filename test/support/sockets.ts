import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';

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
