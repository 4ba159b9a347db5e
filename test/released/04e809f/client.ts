import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Problem } from 'structgate';

export const post = (body: unknown, headers: Record<string, string> = {}): RequestInit => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: typeof body === 'string' ? body : JSON.stringify(body),
});

/** Serves an app for one request. */
export async function ask(
  app: { listen(port: number, host: string): Server },
  path: string,
  init?: RequestInit,
) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    const { port } = server.address() as AddressInfo;
    const answer = await fetch(`http://127.0.0.1:${port}${path}`, init);
    const type = answer.headers.get('content-type')?.split(';')[0];
    const body: unknown = await (type?.endsWith('json') ? answer.json() : answer.text());
    return {
      status: answer.status,
      type,
      body,
      header: (name: string) => answer.headers.get(name),
    };
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

export const errorsOf = ({ body }: { body: unknown }) =>
  (body as Problem).errors?.map((error) => `${error.in} ${error.field} ${error.code}`);
