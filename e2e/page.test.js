import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test, {after} from 'node:test';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import puppeteer from 'puppeteer-core';
import {PATIENCE, eventually, file, freePort, records, root, run, scratch, serve, undercurrent} from './support.js';

const HOSTILE = '</script><script>document.title="broken"</script><img src=x>';
const ticks = file('ticks.jsonl', [HOSTILE, 'boiler/1'].flatMap(series =>
  Array.from({length: 50}, (_, step) => JSON.stringify({series, time: 1_700_000_000 + step, value: Math.sin(step)}))).join('\n'));

// One browser serves every test, as a busy machine can take a minute to start one.
const browser = await puppeteer.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args: ['--no-sandbox'], timeout: PATIENCE, protocolTimeout: PATIENCE});
after(() => browser.close());

/**
 * Does some work on a page that may neither fail nor ask any other address for anything. The page is closed before this returns,
 * so that it cannot log the end of its service as an error.
 */
async function visit(url, work, locale = 'en-US') {
  const page = await browser.newPage();
  try {
    page.setDefaultTimeout(PATIENCE);
    await page.setViewport({width: 1280, height: 720});
    await (await page.createCDPSession()).send('Emulation.setLocaleOverride', {locale});
    const problems = [];
    page.on('pageerror', error => problems.push(error.message));
    page.on('console', message => message.type() === 'error' && problems.push(message.text()));
    page.on('request', request => request.url().startsWith(url) || request.url().startsWith('data:') || problems.push(request.url()));
    await page.goto(url);
    await work(page);
    assert.deepEqual(problems.filter(problem => !problem.includes('ERR_CONNECTION')), []);
  } finally {
    await page.close();
  }
}

const texts = (page, selector) => page.$$eval(selector, nodes => nodes.map(node => node.textContent));

async function assertNamesAreText(page) {
  await eventually(async () => assert.deepEqual((await texts(page, '#list bdi')).sort(), [HOSTILE, 'boiler/1']));
  await page.type('#search', 'script');
  await eventually(async () => assert.deepEqual(await texts(page, '#list bdi'), [HOSTILE]));
  await page.locator('#list a').click();
  await eventually(async () => assert.deepEqual(await texts(page, '#name'), [HOSTILE]));
  await page.waitForSelector('#charts canvas');
  assert.notEqual(await page.title(), 'broken');
  assert.equal(await page.$('img'), null);
}

test('the demo draws the truth beside the estimate, has an incident, and moves on', async t => {
  await visit((await serve(t, 'demo')).url, async page => {
    await eventually(async () => assert.match((await texts(page, '#events tr')).join('\n'), /shop\.ordersanomalyExpected/));
    // The rows move and are reused as events come, so the link is found and clicked in one turn of the page's event loop.
    await page.evaluate(() => document.querySelector('#events a[href$="shop.orders"]').click());
    await page.waitForSelector('#charts canvas');
    assert.deepEqual(await texts(page, '#name'), ['shop.orders']);
    await eventually(async () => assert.match((await texts(page, '#charts')).join(), /truth/i));
    const before = await texts(page, '#facts dd');
    await eventually(async () => assert.notDeepEqual(await texts(page, '#facts dd'), before));
  });
});

test('the service shows names as text, is read-only, and stops cleanly on Ctrl-C', async t => {
  const broker = await freePort();
  const {url, stop} = await serve(t, 'run', '--broker-port', broker, '--data-dir', join(scratch, 'data'));
  undercurrent('send', '--bootstrap-servers', `127.0.0.1:${broker}`, ticks);
  await visit(url, assertNamesAreText);
  undercurrent('send', '--bootstrap-servers', `127.0.0.1:${broker}`, file('spike.jsonl', JSON.stringify({series: HOSTILE, time: 1_700_000_050, value: 1000})));
  await visit(url, async page => {
    await eventually(async () => assert.ok((await texts(page, '#incidents a')).includes(HOSTILE)));
    assert.equal(await page.$('img'), null);
  });
  await eventually(async () => assert.equal((await (await fetch(`${url}/series/${encodeURIComponent('boiler/1')}`)).json()).step, 49));
  assert.equal((await fetch(`${url}/series/nobody`)).status, 404);
  assert.equal((await fetch(`${url}/series`, {method: 'DELETE'})).status, 405);
  assert.equal(await stop(), 0);
});

test('the overview says why every record is rejected, and puts the one broken series of 2,000 first', async t => {
  const broker = await freePort();
  const config = file('fleet.yaml', 'input: {series: name, tags: [host]}\ntopics: {events: events}');
  const {url} = await serve(t, 'run', '-c', config, '--broker-port', broker, '--data-dir', join(scratch, 'fleet'));
  const produce = lines => run('kcat', ['-P', '-b', `127.0.0.1:${broker}`, '-t', 'observations', '-p', '0'], {input: lines.join('\n')});
  let seed = 1;
  const noise = () => (seed = seed * 16_807 % 2_147_483_647) / 2_147_483_647;
  const round = (step, broken) => Array.from({length: 2000}, (_, host) =>
    JSON.stringify({name: 'load', host: `h${host}`, time: 1_700_000_000 + step, value: 50 + noise() + noise() + noise() + (host === broken ? 20 : 0)}));
  const ticks = Array.from({length: 40}, (_, step) => round(step)).flat();
  const last = round(40, 1789);

  await visit(url, async page => {
    produce(Array(1800).fill('<img src=x>'));
    await eventually(async () => assert.match((await texts(page, '#rejections')).join(), /^unreadable1\.800observations-0 offset 1799/));
    assert.match((await texts(page, '#calm')).join(), /all of them were rejected/);

    produce(ticks);
    await eventually(async () => assert.equal((await (await fetch(`${url}/overview`)).json()).totals.estimates, ticks.length));
    const sent = Date.now();
    produce(last);
    await eventually(async () => assert.equal((await texts(page, '#suspects a'))[0], 'load{host=h1789}'));
    console.log(`FIGURE the broken series led the overview after ${Date.now() - sent} ms`);
    assert.ok(await (await page.$('#suspects a')).isIntersectingViewport());
    // There is no topic of incidents here, so they are those of the one instance.
    await page.select('#tag', 'host=h1789');
    await eventually(async () => assert.match((await texts(page, '#incidents tr')).join('\n'), /^(warning|critical)load\{host=h1789\}14\.11\.2023.*higher than usual/m));
    await page.select('#tag', 'host=h1');
    await eventually(async () => assert.equal((await texts(page, '#totals dd'))[0], '1 of 2.000'));
  }, 'de-DE');

  const printed = join(scratch, 'events.jsonl');
  undercurrent('filter', '-c', config, '--events', printed, file('fleet.jsonl', [...ticks, ...last].join('\n')));
  const published = run('kcat', ['-C', '-q', '-e', '-b', `127.0.0.1:${broker}`, '-t', 'events', '-X', 'isolation.level=read_committed']).stdout;
  assert.deepEqual(published.trim().split('\n').sort(), readFileSync(printed, 'utf8').trim().split('\n').sort());
  const event = new Ajv({allowUnionTypes: true}).compile(JSON.parse(readFileSync(join(root, 'serdes/src/main/resources/dev/undercurrent/serdes/event.schema.json'), 'utf8')));
  records(published).forEach(record => assert.ok(event(record)));
  assert.match(undercurrent('watch', '-c', config, '--bootstrap-servers', `127.0.0.1:${broker}`, '--events', '--series', '*h1789*', '--count', '1', '--format', 'table'), /anomaly load\{host=h1789\}: Expected/);
});

test('a report is one file with the same charts', async () => {
  undercurrent('filter', ticks, '--plot', join(scratch, 'report.html'));
  await visit(`file://${join(scratch, 'report.html')}`, assertNamesAreText);
});

test('ticks and estimates have their JSON Schemas', () => {
  const ajv = addFormats(new Ajv({allowUnionTypes: true}));
  const [tick, estimate] = ['tick', 'estimate'].map(name =>
    ajv.compile(JSON.parse(readFileSync(join(root, `serdes/src/main/resources/dev/undercurrent/serdes/${name}.schema.json`), 'utf8'))));
  [1.5, {value: null}, {time: '2024-03-01T09:30:00Z', value: [1, '2']}].forEach(record => assert.ok(tick(record), ajv.errorsText(tick.errors)));
  const model = 'model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3}, smoothing: {lag: 3}, forecast: {steps: 2}';
  const config = file('schemas.yaml', `series: [{match: "b*", ${model}, learning: online-em}, {${model}, filter: {type: cgomsm, regimes: 2, iterations: 2}}]`);
  const estimates = records(undercurrent('filter', '-c', config, ticks));
  estimates.forEach(record => assert.ok(estimate(record), ajv.errorsText(estimate.errors)));
  assert.ok(!estimate({...estimates[0], status: 'fine'}));
});

for (const [example, titles, fact] of [['seasonal', ['signal', 'level', 'daily', 'weekly', 'warmth'], /^signal\d/], ['gps', ['Track', 'lat', 'lon'], /course\d+°/], ['market', ['volatility'], /^volatility[\d.]+%/]]) {
  test(`the report of examples/${example}.yaml starts with ${titles.join(', ')}`, async () => {
    const [config, report] = [`examples/${example}.yaml`, join(scratch, `${example}.html`)];
    undercurrent('filter', '-c', config, '--plot', report, file('simulated.csv', undercurrent('simulate', '-c', config, '--steps', '300')));
    await visit(`file://${report}`, async page => {
      await page.waitForSelector('#charts canvas');
      assert.deepEqual((await texts(page, '#charts h3')).slice(0, titles.length), titles);
      assert.match((await texts(page, '#facts')).join(), fact);
    });
  });
}

test('a report draws each parameter that has a prior', async () => {
  const config = file('prior.yaml', 'series: [{model: local-level, prior: {processSd: "gamma(2, 4)", noiseSd: "gamma(2, 4)"}, learning: smc2}]');
  const report = join(scratch, 'posterior.html');
  undercurrent('filter', '-c', config, ticks, '--plot', report);
  await visit(`file://${report}`, async page => {
    await page.locator('#list a').click();
    await page.waitForSelector('#charts canvas');
    assert.match((await texts(page, '#charts')).join(), /Parameter processSd.*Parameter noiseSd/s);
  });
});
