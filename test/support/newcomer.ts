import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { ROOT } from './scratch';
import { withServer } from './sockets';

/** A newcomer has that version of Node, and none of this project's tools. */
function environmentWith(node) {
  const printPath = ['scripts/with-node.mjs', String(node), 'node', '-p', 'process.env.PATH'];
  const printed = execFileSync(process.execPath, printPath, { cwd: ROOT, encoding: 'utf8' });
  return {
    ...process.env,
    // An install may have printed lines before it.
    PATH: String(printed.trim().split('\n').at(-1))
      .split(delimiter)
      .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
      .join(delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    // The reader lets npx install what it asks for.
    npm_config_yes: 'true',
  };
}

/** A block of code, with the block of output that may follow it. */
const STEP = /^```(\w+)\n(.*?)^```(?:\s+^```(text|http)\n(.*?)^```)?/gms;

/** The status, the headers and the body in the output of `curl -i`. */
function readResponse(text) {
  const [head, body = ''] = text.replaceAll('\r', '').trim().split('\n\n');
  const [statusLine, ...headers] = head.split('\n');
  return { status: statusLine.split(' ')[1], headers, body: body && JSON.parse(body) };
}

/** Does what a page says, in an empty folder that has the tarball. Only the port is another. */
export async function newcomer(folder, tarball, node) {
  const env = environmentWith(node);
  // As the pages say for Node 20.
  const onThisNode = (text) => (node < 24 ? text.replace(/^node /gm, 'npx tsx ') : text);
  cpSync(tarball, join(folder, basename(tarball)));
  // That server has closed again, so its port is free.
  const port = await withServer(undefined, String);
  const requests: [string, string][] = [];
  let server;
  let isStale = false;

  function run(command) {
    try {
      return execSync(`set -e\n${onThisNode(command)}`, {
        cwd: folder,
        env,
        encoding: 'utf8',
        stdio: 'pipe',
      });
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
    const child = spawn(onThisNode(command), options);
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
    const [, name, isContinued] = /^(?:\/\/|#) ([\w.-]+)(, continued)?\n/.exec(code) ?? [];
    // It shows what a command has written.
    if (name === undefined) return;
    (isContinued ? appendFileSync : writeFileSync)(join(folder, name), code);
    isStale = true;
  }

  /** Saves each file, runs each command, and compares what that prints with the block after it. */
  async function follow(page) {
    for (const step of page.replaceAll('3000', port).matchAll(STEP)) {
      const [, language, code, outputType, shown] = step;
      if (language !== 'sh') save(code);
      else if (outputType === 'text') expect(await start(code)).toBe(shown);
      else if (outputType === 'http') {
        requests.push([code, shown]);
        await send(code, shown);
      } else run(code);
    }
  }

  return { url: `http://127.0.0.1:${port}`, requests, follow, run, send, start, stop };
}
