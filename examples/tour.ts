import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { AuditFinding } from 'structgate/express';

interface App {
  listen(port: number, host: string): Server;
}

/** A request to send, and the status that it should get. */
export interface Stop {
  readonly title: string;
  readonly method: string;
  readonly path: string;
  readonly body?: unknown;
  readonly status: number;
}

export async function listen(app: App): Promise<{ server: Server; url: string }> {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Sends each request to each app, and prints the responses. A wrong status fails the process. */
export async function tour(apps: Record<string, App>, stops: readonly Stop[]): Promise<void> {
  for (const [name, app] of Object.entries(apps)) {
    const { server, url } = await listen(app);
    for (const { title, method, path, body, status } of stops) {
      const response = await fetch(url + path, {
        method,
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(body),
      });
      console.log(`${name}: ${title}\n${method} ${path} -> ${response.status}`);
      console.log(`${JSON.stringify(await response.json(), null, 2)}\n`);
      if (response.status !== status) process.exitCode = 1;
    }
    server.close();
  }
}

/** An app with a route that is not guarded as it seems should not start. */
export function rejectFindings(findings: readonly AuditFinding[]): void {
  const lines = findings.map(({ method, path, message }) => `${method} ${path}: ${message}`);
  if (lines.length > 0) throw new Error(lines.join('\n'));
}
