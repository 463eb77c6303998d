import assert from 'node:assert/strict';
import {execFile, spawn, spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:net';
import {tmpdir} from 'node:os';
import {delimiter, join, resolve} from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';
import {promisify} from 'node:util';

export const root = resolve(import.meta.dirname, '..');
export const launcher = join(root, 'undercurrent');

/** How many milliseconds anything may take that is not a test of speed. A busy machine is slow, and not stuck. */
export const PATIENCE = Number(process.env.PATIENCE ?? 240_000);

export const scratch = mkdtempSync(join(tmpdir(), 'undercurrent-e2e-'));
process.on('exit', () => rmSync(scratch, {recursive: true, force: true}));

export function file(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** The archive of classes that .ci/run makes from the checkout's jar, from which a JVM starts sooner. */
const archive = process.env.CLASS_ARCHIVE ? [`-XX:SharedArchiveFile=${process.env.CLASS_ARCHIVE}`] : [];

/** A short-lived JVM spends most of its time on starting and compiling. These options are for those whose options are not under test. */
const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', ...archive];
const withOptions = options => ({...process.env, JAVA_OPTS: options.join(' ')});

/** Runs a command that must succeed. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {cwd: root, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 600_000, ...options});
  assert.equal(result.status, 0, `${command} ${args.join(' ')}: ${result.error ?? result.stderr + result.stdout.slice(-4000)}`);
  return result;
}

/** Likewise, while this process goes on serving, and gives what the command prints. */
export const runAside = async (command, args) => (await promisify(execFile)(command, args, {cwd: root, timeout: PATIENCE, env: withOptions(quickStart)})).stdout;

/** What a short command prints. */
export const undercurrent = (...args) => run(launcher, args, {env: withOptions(quickStart)}).stdout;

/** Likewise for a command that computes for long enough to gain from the optimising compiler. */
export const optimised = (...args) => run(launcher, args, {env: withOptions(archive)}).stdout;

/** Runs short commands in one JVM, and gives what each prints. All must succeed. */
export function batch(commands, variables = {}) {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
  const classPath = ['undercurrent-cli.jar', 'test-classes'].map(name => join(root, 'cli/target', name)).join(delimiter);
  const {stdout} = run(java, [...quickStart, '-cp', classPath, 'dev.undercurrent.cli.CommandBatch'],
    {input: commands.map(args => args.join('\t')).join('\n'), env: {...process.env, ...variables}});
  const printed = stdout.split('\0').slice(0, -1);
  assert.equal(printed.length, commands.length);
  return printed;
}

export const records = text => text.trim().split('\n').map(line => JSON.parse(line));
export const installed = (command, ...args) => spawnSync(command, args).status === 0;

/**
 * Starts a process that gets the signal `last` when the test ends. `stop` sends Ctrl-C or another signal sooner, and gives the exit code.
 * `printed` gives its standard output so far.
 */
export function start(t, command, args, last = 'SIGINT') {
  const child = spawn(command, args, {cwd: scratch, stdio: ['ignore', 'pipe', 'ignore'], timeout: 3 * PATIENCE, env: withOptions(quickStart)});
  const exit = once(child, 'exit');
  let output = '';
  child.stdout.setEncoding('utf8').on('data', text => (output += text));
  const stop = async (signal = 'SIGINT') => {
    child.kill(signal);
    return (await exit)[0];
  };
  t.after(() => stop(last));
  return {stop, pid: child.pid, printed: () => output};
}

// A port that the system chose could go to another process before a child has bound it. So each test process reserves a block of
// ports by listening on its first, as TestPorts does in cli. The blocks end below 32768, from where Linux hands out ports by itself.
const [FIRST_PORT, END_OF_PORTS, BLOCK] = [20_000, 32_000, 200];

/** A server on the first port of a range that is free. */
async function listen(from, to, step) {
  for (let port = from; port < to; port += step) {
    const server = createServer().listen(port, '127.0.0.1');
    if (await once(server, 'listening').then(() => true, () => false)) return server.unref();
  }
  throw new Error(`every port from ${from} to ${to} is taken`);
}

const block = (await listen(FIRST_PORT, END_OF_PORTS, BLOCK)).address().port;
let lastPort = block;

export async function freePort() {
  const server = await listen(lastPort + 1, block + BLOCK, 1);
  lastPort = server.address().port;
  await once(server.close(), 'close');
  return String(lastPort);
}

/** Retries until `attempt` stops throwing, and throws its last error when `PATIENCE` is over. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + PATIENCE; ; await sleep(300)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Starts `demo` or `run`, and waits until it is ready. */
export const serve = async (t, ...args) => serveOn(await freePort(), t, ...args);

export async function serveOn(port, t, ...args) {
  const {stop, pid} = start(t, launcher, [...args, '--http-port', port]);
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => assert.equal((await fetch(`${url}/ready`)).status, 200));
  return {url, port, pid, stop};
}
