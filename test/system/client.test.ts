import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { app as express } from '../../examples/express-app';
import { app as koa } from '../../examples/koa-app';
import { ROOT, scratchFolder, typeErrors, writeFiles } from '../support/scratch';
import { withServer } from '../support/sockets';

const scratch = scratchFolder();

const CLIENT = `import createClient from 'openapi-fetch';
import type { paths } from './api';

export async function register(baseUrl: string, email: string): Promise<string | undefined> {
  const client = createClient<paths>({ baseUrl });
  const { data, error } = await client.POST('/register', { body: { email, password: 'long enough', full_name: 'Ada' } });
  return data ? data.domain : error.errors?.[0]?.code;
}

// @ts-expect-error a required field is missing
export const wrong = () => createClient<paths>().POST('/register', { body: { email: '' } });
`;

test.each([
  ['express', express],
  ['koa', koa.callback()],
])('a client typed by openapi-typescript compiles, and calls the %s example', (name, listener) =>
  withServer(listener, async (port) => {
    const [url, folder] = [`http://127.0.0.1:${port}`, join(scratch, name)];
    const document = await (await fetch(`${url}/docs/openapi.json`)).text();
    const [, client] = writeFiles(folder, { 'api.json': document, 'client.ts': CLIENT });
    const cli = join(ROOT, 'node_modules/openapi-typescript/bin/cli.js');
    execFileSync(
      process.execPath,
      [cli, 'api.json', '-o', 'api.d.ts', '--default-non-nullable=false'],
      { cwd: folder },
    );
    expect(typeErrors([client])).toEqual([]);
    const { register } = jest.requireActual(client);
    expect([await register(url, 'ada@example.com'), await register(url, 'nope')]).toEqual([
      'example.com',
      'format',
    ]);
  }),
);
