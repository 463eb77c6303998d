// On public data: DATA names a folder with nile.csv and sp500.csv.
import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import {eventually, file, freePort, launcher, records, run, scratch, serve, undercurrent} from './support.js';

const skip = !process.env.DATA && 'DATA is not set';
const data = name => join(process.env.DATA, name);
const market = model => file('market.yaml', `input: {value: Close}\nseries: [{transform: log-return, model: {type: stochastic-volatility, ${model}}}]`);
const number = (text, key) => Number(text.match(new RegExp(`${key}:? (-?[\\d.]+)`))[1]);

test('kcat reads from the broker the very estimates that filter prints', {skip}, async t => {
  const config = market('mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43');
  const broker = await freePort();
  await serve(t, 'run', '-c', config, '--broker-port', broker, '--data-dir', join(scratch, 'data'));
  undercurrent('send', '-c', config, '--bootstrap-servers', `127.0.0.1:${broker}`, data('sp500.csv'));
  const printed = undercurrent('filter', '-c', config, data('sp500.csv'));
  assert.ok(printed.split('\n').length > 5000);
  await eventually(() => assert.ok(printed === run('kcat', ['-C', '-q', '-e', '-b', `127.0.0.1:${broker}`, '-t', 'estimates', '-X', 'isolation.level=read_committed']).stdout));
});

test('fit finds the textbook variances of the Nile', {skip}, () => {
  const fitted = undercurrent('fit', data('nile.csv'));
  assert.ok(Math.abs(number(fitted, 'noiseSd') ** 2 / 15_099 - 1) < 0.05, fitted);
  assert.ok(Math.abs(number(fitted, 'processSd') ** 2 / 1469 - 1) < 0.05, fitted);
});

test('fit finds the highest likelihood of the S&P 500 from a poor start', {skip}, () => {
  const fitted = undercurrent('fit', '-c', market('mu: -5, phi: 0.5, sigma: 1'), data('sp500.csv'));
  assert.ok(Math.abs(number(fitted, 'log-likelihood') - 16_294.5) < 1, fitted);
});

test('fit finds the leverage of the S&P 500', {skip}, () => {
  const fitted = undercurrent('fit', '--model', 'stochastic-volatility', '--value', 'Close', data('sp500.csv'));
  console.log(`FIGURE leverage gains ${number(fitted, 'rho is kept, as it gains')}`);
  assert.ok(number(fitted, 'rho is kept, as it gains') > 55, fitted);
});

test('error bars hold on the S&P 500, also in the three days from each of its ten largest surprises', {skip}, () => {
  const config = filter => file('coverage.yaml', `input: {value: Close}
series: [{transform: log-return, model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17}, filter: ${filter}}]`);
  const exact = records(undercurrent('filter', '-c', config('{type: grid, nodes: 600}'), data('sp500.csv')));
  const tail = ({pit}) => Math.min(pit[0], 1 - pit[0]);
  const surprises = exact.slice(1).sort((a, b) => tail(a) - tail(b)).slice(0, 10).flatMap(({step}) => [step, step + 1, step + 2]);

  // Each copy of the prices is a series with random numbers of its own.
  const [header, ...rows] = readFileSync(data('sp500.csv'), 'utf8').trim().split(/\r?\n/);
  const coverage = (copies, steps) => {
    const ticks = Array.from({length: copies}, (_, copy) => rows.map(row => `s${copy},${row}`).join('\n'));
    const found = records(run('sh', ['-c', '"$0" filter -c "$1" "$2" | grep -E "$3"', launcher, config('sir'),
      file('copies.csv', `series,${header}\n${ticks.join('\n')}\n`), `"step":(${steps}),`]).stdout);
    assert.ok(found.length >= 30 * copies);
    return found.filter(({step, state: {logVariance}}) =>
      Math.abs(logVariance.mean - exact[step].state.logVariance.mean) <= 1.96 * logVariance.mcError).length / found.length;
  };
  const always = coverage(5, '[1-9][0-9]*');
  // The three days of a surprise err together, so it takes this many copies to know their share to within a point.
  const afterSurprises = coverage(200, surprises.join('|'));

  console.log(`FIGURE mcError covers ${always} of all days, and ${afterSurprises} after surprises`);
  assert.ok(always > 0.93 && always < 0.97);
  assert.ok(afterSurprises >= 0.88);
});
