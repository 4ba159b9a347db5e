import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, delimiter, join } from 'node:path';

// A newcomer has none of this project's tools.
const env = {
  ...process.env,
  PATH: String(process.env.PATH)
    .split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return String(port);
}

/** The status, the headers and the body in the output of `curl -i`. */
function readResponse(text) {
  const [head, body = ''] = text.replaceAll('\r', '').trim().split('\n\n');
  const [statusLine, ...headers] = head.split('\n');
  return { status: statusLine.split(' ')[1], headers, body: body && JSON.parse(body) };
}

/** Does what a page says, in an empty folder that has the tarball. Only the port is another. */
export async function newcomer(folder, tarball) {
  cpSync(tarball, join(folder, basename(tarball)));
  const port = await freePort();
  const requests: [string, string][] = [];
  let server;
  let isStale = false;

  function run(command) {
    try {
      return execSync(`set -e\n${command}`, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
      const { stdout, stderr } = error as { stdout: string; stderr: string };
      throw new Error(`A command failed:\n${stdout}${stderr}`, { cause: error });
    }
  }

  async function stop() {
    const { child, closed } = server ?? {};
    server = undefined;
    if (child?.exitCode === null) process.kill(-child.pid, 'SIGINT');
    await closed;
  }

  /** Starts a server, and gives what it prints up to the end of `lastLine`. */
  async function start(command, lastLine = /Listening.*\n/) {
    await stop();
    const options = { cwd: folder, env: { ...env, PORT: port }, shell: true, detached: true };
    const child = spawn(command, options);
    server = { command, child, closed: once(child, 'close') };
    isStale = false;
    return new Promise<string>((resolve, reject) => {
      let [printed, errors] = ['', ''];
      child.stderr.on('data', (chunk) => (errors += chunk));
      child.stdout.on('data', (chunk) => lastLine.test((printed += chunk)) && resolve(printed));
      child.on('close', () => reject(new Error(`The server ended:\n${printed}${errors}`)));
    });
  }

  async function send(command, shown) {
    if (isStale) await start(server.command);
    const { headers, ...rest } = readResponse(shown);
    expect(readResponse(run(command))).toEqual({
      ...rest,
      headers: expect.arrayContaining(headers),
    });
  }

  function save(code) {
    const [, name, isContinued] = /^\/\/ ([\w.]+)(, continued)?\n/.exec(code) ?? [];
    (isContinued ? appendFileSync : writeFileSync)(join(folder, String(name)), code);
    isStale = true;
  }

  /** Saves each file, runs each command, and compares what that prints with the block after it. */
  async function follow(page) {
    const blocks = Array.from<string[]>(
      page.replaceAll('3000', port).matchAll(/^```(\w+)\n(.*?)^```/gms),
    );
    while (blocks.length > 0) {
      const [, language, code = ''] = blocks.shift() ?? [];
      const [, next, shown = ''] = blocks[0] ?? [];
      if (language !== 'sh') save(code);
      else if (next === 'text') expect(await start(code)).toBe(blocks.shift()?.[2]);
      else if (next === 'http') {
        blocks.shift();
        requests.push([code, shown]);
        await send(code, shown);
      } else run(code);
    }
  }

  return { url: `http://127.0.0.1:${port}`, requests, follow, run, send, start, stop };
}
