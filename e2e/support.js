import assert from 'node:assert/strict';
import {execFile, spawn, spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:net';
import {tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {promisify} from 'node:util';

export const root = resolve(import.meta.dirname, '..');
export const launcher = join(root, 'undercurrent');

export const scratch = mkdtempSync(join(tmpdir(), 'undercurrent-e2e-'));
process.on('exit', () => rmSync(scratch, {recursive: true, force: true}));

export function file(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Runs a command that must succeed. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {cwd: root, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 600_000, ...options});
  assert.equal(result.status, 0, `${command} ${args.join(' ')}: ${result.error ?? result.stderr + result.stdout.slice(-4000)}`);
  return result;
}

/** Likewise, while this process goes on serving, and gives what the command prints. */
export const runAside = async (command, args) => (await promisify(execFile)(command, args, {cwd: root, timeout: 120_000})).stdout;

export const undercurrent = (...args) => run(launcher, args).stdout;
export const records = text => text.trim().split('\n').map(line => JSON.parse(line));
export const installed = (command, ...args) => spawnSync(command, args).status === 0;

/** Starts a process that gets Ctrl-C when the test ends, or from `stop`, which gives its exit code. */
export function start(t, command, args) {
  const child = spawn(command, args, {cwd: scratch, stdio: 'ignore', timeout: 300_000});
  const exit = once(child, 'exit');
  const stop = async () => {
    child.kill('SIGINT');
    return (await exit)[0];
  };
  t.after(stop);
  return {stop};
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const {port} = server.address();
  await once(server.close(), 'close');
  return String(port);
}

/** Retries until `attempt` stops throwing, and throws its last error after a minute and a half. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + 90_000; ; await sleep(300)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Starts `demo` or `run`, and waits until it is ready. */
export async function serve(t, ...args) {
  const port = await freePort();
  const {stop} = start(t, launcher, [...args, '--http-port', port]);
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => assert.equal((await fetch(`${url}/ready`)).status, 200));
  return {url, port, stop};
}
