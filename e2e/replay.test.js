// Public data through the service: DATA names a folder with sp500.csv.
import assert from 'node:assert/strict';
import {join} from 'node:path';
import test from 'node:test';
import {eventually, file, freePort, optimised, run, scratch, serve, undercurrent} from './support.js';

test('kcat reads from the broker the very estimates that filter prints', {skip: !process.env.DATA && 'DATA is not set'}, async t => {
  const prices = join(process.env.DATA, 'sp500.csv');
  const config = file('market.yaml', `input: {value: Close}
series: [{transform: log-return, model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43}}]`);
  const broker = await freePort();
  await serve(t, 'run', '-c', config, '--broker-port', broker, '--data-dir', join(scratch, 'data'));
  undercurrent('send', '-c', config, '--bootstrap-servers', `127.0.0.1:${broker}`, prices);
  const printed = optimised('filter', '-c', config, prices);
  assert.ok(printed.split('\n').length > 5000);
  await eventually(() => assert.ok(printed === run('kcat', ['-C', '-q', '-e', '-b', `127.0.0.1:${broker}`, '-t', 'estimates', '-X', 'isolation.level=read_committed']).stdout));
});
