// On public data: DATA names a folder with nile.csv, co2.csv, sp500.csv and the Numenta Anomaly Benchmark in nab.
import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import {batch, file, launcher, optimised, records, run} from './support.js';

const skip = !process.env.DATA && 'DATA is not set';
const data = name => join(process.env.DATA, name);
const market = model => file('market.yaml', `input: {value: Close}\nseries: [{transform: log-return, model: {type: stochastic-volatility, ${model}}}]`);
const number = (text, key) => Number(text.match(new RegExp(`${key}:? (-?[\\d.]+)`))[1]);

test('fit finds the textbook variances of the Nile', {skip}, () => {
  const fitted = optimised('fit', data('nile.csv'));
  assert.ok(Math.abs(number(fitted, 'noiseSd') ** 2 / 15_099 - 1) < 0.05, fitted);
  assert.ok(Math.abs(number(fitted, 'processSd') ** 2 / 1469 - 1) < 0.05, fitted);
});

// The exact figures come from quadrature over both standard deviations.
test('every method that allows for doubt finds the exact posterior of the Nile', {skip}, () => {
  const prior = 'prior: {processSd: "lognormal(4.60517, 1)", noiseSd: "lognormal(4.60517, 1)"}';
  let rules = 0;
  const rule = (values, ...more) => file(`nile-${rules++}.yaml`, `series: [{model: {type: local-level, initialMean: 1000, initialSd: 300${values}}, ${more}}]`);
  const near = (what, found, exact, within) => {
    console.log(`FIGURE Nile, ${what}: ${found.toFixed(2)} (${exact})`);
    assert.ok(Math.abs(found - exact) < within, `${what} is ${found}, not ${exact} ± ${within}`);
  };
  const means = (method, {processSd, noiseSd}, within) => {
    near(`${method}, processSd`, processSd, 45.04, within);
    near(`${method}, noiseSd`, noiseSd, 120.83, within);
  };
  for (const [method, sections, evidence, within] of [
    ['IBIS', 'learning: {type: smc2, particles: 1000}', 0.4, 2.5],
    ['SMC²', 'filter: {type: sir, particles: 100}, learning: {type: smc2, particles: 500, moves: 3}', 0.7, 5]]) {
    const last = records(optimised('filter', '-c', rule('', prior, sections), data('nile.csv'))).at(-1);
    near(`${method}, log evidence`, last.logLikelihood, -643.154, evidence);
    means(method, last.parameters, within);
  }
  const tempered = optimised('fit', '--method', 'smc', '-c', rule('', prior), data('nile.csv'));
  near('tempering, log evidence', number(tempered, 'log evidence'), -643.154, 0.25);
  means('tempering', {processSd: number(tempered, 'processSd'), noiseSd: number(tempered, 'noiseSd')}, 2.5);

  const in1898 = (config, ...options) => records(optimised('smooth', '-c', config, ...options, data('nile.csv')))[27];
  const free = in1898(rule('', prior), '--method', 'gibbs', '--sweeps', '20000');
  means('Gibbs', free.parameters, 3);
  near('Gibbs, 1898', free.state.level.mean, 1000.7, 4);
  const known = ', processSd: 38, noiseSd: 123';
  near('Gibbs with known sds, 1898', in1898(rule(known), '--method', 'gibbs', '--sweeps', '5000').state.level.mean, 999.4, 4);
  const runs = batch(Array.from({length: 10}, (_, seed) => ['smooth', '-c', rule(known, `seed: ${seed}`), '--method', 'two-filter', data('nile.csv')]))
    .map(printed => records(printed)[27].state.level.mean);
  near('two-filter, 1898', runs.reduce((a, b) => a + b) / 10, 999.4, 10);
});

test('fit finds the highest likelihood of the S&P 500 from a poor start', {skip}, () => {
  const fitted = optimised('fit', '-c', market('mu: -5, phi: 0.5, sigma: 1'), data('sp500.csv'));
  assert.ok(Math.abs(number(fitted, 'log-likelihood') - 16_294.5) < 1, fitted);
});

test('error bars hold on the S&P 500, also in the three days from each of its ten largest surprises', {skip}, () => {
  const config = filter => file('coverage.yaml', `input: {value: Close}
series: [{transform: log-return, model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17}, filter: ${filter}}]`);
  const exact = records(optimised('filter', '-c', config('{type: grid, nodes: 600}'), data('sp500.csv')));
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

/** Fits a model to the first half of a file. Returns the fit, and each estimate of the second half with the forecast that was made of it. */
function predictSecondHalf(name, forecast, ...options) {
  const [header, ...rows] = readFileSync(data(name), 'utf8').trim().split(/\r?\n/);
  const half = Math.floor(rows.length / 2);
  const fitted = optimised('fit', ...options, file('half.csv', [header, ...rows.slice(0, half)].join('\n')));
  const estimates = records(optimised('filter', '-c', file('fitted.yaml', `${fitted}    forecast: ${forecast}\n`), data(name)));
  const later = estimates.slice(half).map((estimate, i) => ({...estimate, predicted: estimates[half + i - 1].forecast.observed[0]}))
    .filter(estimate => estimate.observed);
  return {fitted, later};
}

const average = (items, term) => items.reduce((sum, item) => sum + term(item), 0) / items.length;

for (const [name, limit] of [['co2.csv', 0.3], ['nab/data/realKnownCause/nyc_taxi.csv', 850]]) {
  test(`fit finds the seasons of ${name}`, {skip}, () => {
    const error = average(predictSecondHalf(name, '{steps: 1}', '--model', 'structural').later, ({observed, predicted}) => Math.abs(observed[0] - predicted.mean));
    console.log(`FIGURE structural errs by ${error} on ${name}`);
    assert.ok(error <= limit);
  });
}

/** Checks that a volatility model predicts the S&P 500 as well as a GJR-GARCH. Returns its fit, and the share of days under its 1% quantile. */
function predictMarket(...options) {
  const {fitted, later} = predictSecondHalf('sp500.csv', '{quantiles: [0.01, 0.05]}', '--value', 'Close', '--model', ...options);
  const score = average(later, day => day.logPredictive);
  const passed = ['0.01', '0.05'].map(level => average(later, ({observed, predicted}) => observed[0] < predicted.quantiles[level]));
  console.log(`FIGURE log score ${score}, with the 1% and 5% quantiles passed on ${passed}`);
  assert.ok(score >= 3.365);
  return {fitted, passed: passed[0]};
}

test('fit finds the leverage and the skew of the S&P 500', {skip}, () => {
  const {fitted} = predictMarket('stochastic-volatility');
  console.log(`FIGURE leverage gains ${number(fitted, 'rho is kept, as it gains')}`);
  assert.ok(number(fitted, 'rho is kept, as it gains') > 55, fitted);
  assert.ok(number(fitted, 'skew is kept, as it gains') > 9, fitted);
});

test('with heavy tails too, the value at risk of the S&P 500 holds as well as that of a GJR-GARCH', {skip}, () => {
  const {passed} = predictMarket('{type: stochastic-volatility, rho: -0.5, skew: -0.1, degreesOfFreedom: 10}', '--fix', 'degreesOfFreedom');
  assert.ok(passed >= 0.006 && passed <= 0.016);
});

for (const [name, limit] of [['co2.csv', 0.33], ['nab/data/realKnownCause/nyc_taxi.csv', 600]]) {
  test(`with no configuration, the seasons of ${name} are learned`, {skip}, () => {
    const estimates = records(optimised('filter', data(name)));
    const error = average(estimates.slice(estimates.length / 2).filter(estimate => estimate.observed), ({observed, expected}) => Math.abs(observed[0] - expected[0].mean));
    console.log(`FIGURE auto-level errs by ${error} on ${name}`);
    assert.ok(error <= limit);
  });
}
