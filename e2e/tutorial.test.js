// Runs the commands of the tutorial in one shell, as a reader would, and finds each output that it shows.
import assert from 'node:assert/strict';
import {mkdirSync, readFileSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import {PATIENCE, freePort, launcher, root, run, scratch} from './support.js';

const page = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');
const blocks = language => [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(match => match[1]);

test('the tutorial gives what it shows', async () => {
  const [http, broker] = [await freePort(), await freePort()];
  const folder = join(scratch, 'project');
  mkdirSync(folder);
  symlinkSync(launcher, join(folder, 'undercurrent'));
  symlinkSync(join(root, 'examples'), join(folder, 'examples'));
  // Other programs may have the usual ports, and a busy machine may need longer than a reader waits.
  const script = blocks('sh').join('')
    .replace('undercurrent run', `$& --http-port ${http} --broker-port ${broker}`)
    .replaceAll('undercurrent send', `$& --bootstrap-servers 127.0.0.1:${broker}`)
    .replace('sleep 3', () => "until curl -s 'http://127.0.0.1:8080/incidents?state=open' | grep -q 2024-04-01; do sleep 1; done")
    .replaceAll(':8080', `:${http}`);
  const {stdout} = run('bash', ['-ec', `trap 'kill $! 2>/dev/null || true; wait' EXIT\n${script}`], {cwd: folder, timeout: PATIENCE});
  assert.ok(blocks('text').length > 0);
  blocks('text').forEach(shown => assert.ok(stdout.includes(shown.trim()), `${shown} is not in ${stdout}`));
});
