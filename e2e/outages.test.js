// The live page through restarts and outages, with two instances, and with many series.
import assert from 'node:assert/strict';
import {join} from 'node:path';
import test from 'node:test';
import {setTimeout as sleep} from 'node:timers/promises';
import {chart, firefox, noises, shows, texts, visit} from './browser.js';
import {eventually, file, freePort, launcher, run, scratch, serve, serveOn, start} from './support.js';

const START = 1_700_000_000;
const noise = noises();
const get = async url => (await fetch(url)).json();

async function broker(t, name, port) {
  port ??= await freePort();
  const {stop} = start(t, launcher, ['broker', '--port', port, '--data-dir', join(scratch, `${name}-broker`)], 'SIGKILL');
  const servers = `127.0.0.1:${port}`;
  const produce = ticks => run('kcat', ['-P', '-K', '\t', '-X', 'partitioner=murmur2', '-b', servers, '-t', 'observations'],
    {input: ticks.map(([series, step, value]) => `${series}\t${JSON.stringify({time: START + 60 * step, value})}`).join('\n')});
  const args = (config, instance = '') => ['run', '-c', file(`${name}.yaml`, config), '--bootstrap-servers', servers, '--data-dir', join(scratch, name + instance)];
  return {port, stop, produce, args};
}

/** A level with a spike at each of some steps. */
const spiky = (series, count, spikes) => Array.from({length: count}, (_, step) => [series, step, 100 + noise() + (spikes.includes(step) ? 500 : 0)]);
const KNOWN_LEVEL = 'series: [{interval: 1m, filter: kalman, outliers: {threshold: 8}, model: {type: local-level, processSd: 0.1, noiseSd: 1, initialMean: 100}}]';

test('events, incidents and charts outlive a stop and a kill, and an old incident opens on a chart of its time', async t => {
  const cluster = await broker(t, 'restart');
  let service = await serve(t, ...cluster.args('{}'));
  const {url, port} = service;
  cluster.produce(['a', 'b', 'c'].flatMap((series, i) => spiky(series, 3000, [500 + i])));
  await eventually(async () => assert.equal((await get(`${url}/overview`)).totals.estimates, 9000));
  const events = await get(`${url}/events`);
  assert.deepEqual(events.filter(event => event.step >= 500 && event.step < 503).map(event => event.series), ['c', 'b', 'a']);

  await visit(url, async page => {
    for (const signal of ['SIGTERM', 'SIGKILL']) {
      await service.stop(signal);
      await shows(page, '#status', /^The service does not answer, since .*: no connection can be made/);
      service = await serveOn(port, t, ...cluster.args('{}'));
      await shows(page, '#status', /^Live/);
      assert.deepEqual(await get(`${url}/events`), events);
      assert.equal((await get(`${url}/history?series=a`)).estimates.length, 600);
    }
    await page.locator('#closed a[href*="series=a"]').click();
    await eventually(async () => {
      const {x, from, to, marks} = await chart(page, 'level');
      const spike = START + 60 * 500;
      assert.ok(from < spike - 3600 && to > spike && x.filter(time => time >= from && time < spike).length > 100);
      assert.ok(marks.events.includes(spike));
    });
  });
});

test('a stopped broker and a hung service are told, and so are records that are all skipped', async t => {
  const cluster = await broker(t, 'outage');
  const {url, pid} = await serve(t, ...cluster.args('input: {where: {kind: none}}'));
  cluster.produce(spiky('a', 10, []));
  await visit(url, async page => {
    await shows(page, '#calm', /all of them were skipped.*input\.where/);
    process.kill(pid, 'SIGSTOP');
    try {
      await shows(page, '#status', /^The service does not answer, since .*silent for over 5 seconds/);
    } finally {
      process.kill(pid, 'SIGCONT');
    }
    await shows(page, '#status', /^Live/);
    await cluster.stop('SIGKILL');
    await shows(page, '#status', /^Ticks are not being processed, since .*broker/);
    await shows(page, '#totals', /records to read here–/);
    await broker(t, 'outage', cluster.port);
    await shows(page, '#status', /^Live/);
  });
});

test('either of two instances shows all events, incidents and forecasts, and rows stay under the pointer', async t => {
  const cluster = await broker(t, 'pair');
  const config = `topics: {events: events, incidents: incidents, partitions: 4}\n${KNOWN_LEVEL}`;
  const instances = [];
  for (const port of [await freePort(), await freePort()]) {
    instances.push(await serveOn(port, t, ...cluster.args(`${config}\nkafka: {application.server: "127.0.0.1:${port}"}`, port)));
  }
  const names = Array.from({length: 25}, (_, i) => `s${i}`);
  cluster.produce(names.flatMap((series, i) => spiky(series, 301 + i, [300 + i])));
  for (const {url} of instances) {
    await eventually(async () => {
      const page = await fetch(`${url}/events?offset=5&limit=10`);
      assert.deepEqual([page.headers.get('X-Total-Count'), (await page.json()).map(event => event.series)], ['25', names.toReversed().slice(5, 15)]);
      assert.equal((await get(`${url}/overview`)).totals.openIncidents, 25);
      for (const series of names) assert.equal((await get(`${url}/fan?series=${series}&steps=3`)).lines.length, 3);
    });
  }
  await visit(instances[1].url, async page => {
    await shows(page, '.more', /12 of 25 are shown/);
    await page.locator('section:has(#events) button').click();
    await eventually(async () => assert.equal((await texts(page, '#events a')).length, 25));
    await page.hover('#incidents a');
    await shows(page, '#status', /stand still/);
    const before = await texts(page, '#incidents a');
    cluster.produce(spiky('newest', 401, [400]));
    await shows(page, '#totals', /open incidents26/);
    assert.deepEqual(await texts(page, '#incidents a'), before);
    await page.mouse.move(600, 5);
    await shows(page, '#incidents a', /newest/);
  });
});

test('the overview of 100,000 series and 1,000 open incidents loads', {skip: firefox && 'it is about the service'}, async t => {
  const cluster = await broker(t, 'large');
  const config = 'topics: {incidents: incidents}\nseries: [{filter: kalman, events: {above: 200}, model: {type: local-level, processSd: 1, noiseSd: 0.1, initialMean: 100, initialSd: 100}}]';
  const {url} = await serve(t, ...cluster.args(config));
  cluster.produce(Array.from({length: 100_000}, (_, i) => [`cpu.idle{host=web${i},region=r${i % 3}}`, 0, i % 100 ? 100 : 201]));
  await eventually(async () => {
    const {totals} = await get(`${url}/overview`);
    assert.deepEqual([totals.series, totals.openIncidents], [100_000, 1000]);
    await sleep(1000);
  });
  const began = Date.now();
  await visit(url, async page => {
    await page.waitForSelector('#incidents a');
    console.log(`FIGURE the overview of 100,000 series loaded in ${Date.now() - began} ms`);
    await shows(page, '#listed', /first 200 of 100,000/);
    assert.ok((await texts(page, '#tag option')).includes('region=r2'));
  });
});
