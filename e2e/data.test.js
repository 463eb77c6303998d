// On public data: DATA names a folder with nile.csv and sp500.csv.
import assert from 'node:assert/strict';
import {join} from 'node:path';
import test from 'node:test';
import {eventually, file, freePort, records, run, scratch, serve, undercurrent} from './support.js';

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
  const estimates = (filter, seed) => records(undercurrent('filter', '-c', file('coverage.yaml', `input: {value: Close}
seed: ${seed}
series: [{transform: log-return, model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17}, filter: ${filter}}]`), data('sp500.csv')));
  const exact = estimates('{type: grid, nodes: 600}', 0);
  const days = exact.map((_, day) => day).slice(1);
  const tail = day => Math.min(exact[day].pit[0], 1 - exact[day].pit[0]);
  const surprises = [...days].sort((a, b) => tail(a) - tail(b)).slice(0, 10).flatMap(day => [day, day + 1, day + 2]);
  const runs = Array.from({length: 20}, (_, seed) => estimates('sir', seed).map(({state: {logVariance: found}}, day) =>
    Math.abs(found.mean - exact[day].state.logVariance.mean) <= 1.96 * found.mcError));
  const coverage = among => runs.flatMap(covered => among.filter(day => covered[day])).length / (runs.length * among.length);

  console.log(`FIGURE mcError covers ${coverage(days)} of all days, and ${coverage(surprises)} after surprises`);
  assert.ok(coverage(days) > 0.93 && coverage(days) < 0.97);
  assert.ok(coverage(surprises) >= 0.88);
});
