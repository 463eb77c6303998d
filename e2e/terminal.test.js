// What a person at a terminal sees. The command `script` provides the pseudo-terminal.
import assert from 'node:assert/strict';
import test from 'node:test';
import {file, installed, launcher, run, undercurrent} from './support.js';

test('long work draws a progress bar on a terminal, and nowhere else', {skip: !installed('script', '--version') && 'there is no script'}, () => {
  const config = file('slow.yaml', 'series: [{model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3}}]');
  const ticks = file('slow.csv', undercurrent('simulate', '-c', config, '--steps', '500'));
  // The bar appears after 0.4 s, and this many draws take several seconds.
  const command = [launcher, 'fit', '-c', config, '--method', 'pmmh', '--draws', '400', ticks];

  const screen = run('script', ['-qec', `${command.map(word => `'${word}'`).join(' ')} >/dev/null`, '/dev/null']).stdout;
  const percentages = [...screen.matchAll(/\rSampling +(\d+)% \[[=> ]+\]/g)].map(match => Number(match[1]));
  assert.ok(percentages.some(done => done < 100), screen);
  assert.equal(percentages.at(-1), 100);
  assert.match(screen, /\n"\*": posterior/);

  assert.doesNotMatch(run(command[0], command.slice(1)).stderr, /\r/);
});

test('filter ends quietly if its reader leaves while it waits for a pipe', () => {
  const pipeline = '{ seq 2000; sleep 5; seq 5; sleep 2; } | { "$0" filter - 2>&3; echo "exit $?" >&3; } 3>&2 | head -n 1';
  const {stderr} = run('sh', ['-c', pipeline, launcher]);
  assert.match(stderr, /exit 0/);
  assert.doesNotMatch(stderr, /quote/);
});
