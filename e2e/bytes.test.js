// Every filter's output, however the JVM runs it. OTHER_JDK names the home of a second JDK.
import assert from 'node:assert/strict';
import test from 'node:test';
import {file, launcher, records, run} from './support.js';

const volatility = 'model: {type: stochastic-volatility, mu: 0, phi: 0.95, sigma: 0.2, rho: -0.4}';
const level = 'model: {type: local-level, processSd: 0.3, noiseSd: 1, degreesOfFreedom: 5}';
const jumps = `model: {type: switching-linear, transition: 0.9, processCovariance: 0.1, observation: 1, noiseCovariance: 1,
  switching: [[0.9, 0.1], [0.1, 0.9]], regimes: [{transitionOffset: -1}, {transitionOffset: 1}]}`;
const rules = [
  volatility,
  `${volatility}, filter: {type: apf, particles: 300}, smoothing: {lag: 3}, forecast: {steps: 2}`,
  `${volatility}, filter: {type: sqmc, particles: 256}`,
  `${volatility}, filter: {type: isir, particles: 20}`,
  `${volatility}, filter: {type: cgomsm, regimes: 3, samples: 2000, iterations: 3}`,
  `${volatility}, filter: {type: grid, nodes: 40}`,
  `${volatility}, filter: gauss-hermite`,
  `${level}, filter: {particles: 300, resampling: stratified}, learning: online-em`,
  `${level}, filter: {type: amortized, iterations: 3}`,
  'model: {type: local-trend, processSd: 1, slopeSd: 0.1, noiseSd: 1}, filter: {type: guided, particles: 300}',
  'model: {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman',
  'model: {type: markov-chain, mean: [0, 1], sd: [1, 1], transition: [[0.9, 0.1], [0.1, 0.9]]}, filter: forward',
  'model: auto-level',
  `${jumps}, filter: switching-kalman`,
  `${jumps}, filter: {type: rbpf, particles: 5}`,
];
const steps = 400;
const config = file('filters.yaml', `series: [${rules.map((rule, index) => `{match: s${index}, ${rule}}`)}]`);
const value = step => (step % 37 === 36 ? 'NA' : (Math.sin(step * step) * (2 + Math.sin(step / 20))).toFixed(4));
const rows = Array.from({length: steps}, (_, step) => rules.map((rule, index) => `s${index},${value(step)}`));
const args = ['filter', '--strict', '-c', config, file('ticks.csv', ['series,value', ...rows.flat()].join('\n'))];
const expected = run(launcher, args).stdout;

test('filter keeps the order of the rows', () => {
  const found = records(expected).map(estimate => `${estimate.series} ${estimate.step}`);
  assert.deepEqual(found, rows.flatMap((row, step) => rules.map((rule, index) => `s${index} ${step}`)));
});

for (const [name, env] of Object.entries({
  interpreted: {JAVA_OPTS: '-Xint'},
  'with every hot loop optimised at once': {JAVA_OPTS: '-Xbatch -XX:-TieredCompilation -XX:CompileThreshold=500'},
  'without vectors, on one core': {JAVA_OPTS: '-XX:-UseSuperWord -XX:ActiveProcessorCount=1'},
  'on another JDK': {JAVA_HOME: process.env.OTHER_JDK},
})) {
  test(`filter gives the same bytes ${name}`, {skip: !Object.values(env)[0] && 'OTHER_JDK is not set'}, () => {
    assert.ok(run(launcher, args, {env: {...process.env, ...env}}).stdout === expected);
  });
}
