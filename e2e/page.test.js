import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test, {after} from 'node:test';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import {HOSTILE, assertAccessible, assertNamesAreText, chart, firefox, shows, texts, visit} from './browser.js';
import {eventually, file, freePort, records, root, run, scratch, serve, undercurrent} from './support.js';

const ticks = file('ticks.jsonl', [HOSTILE, 'boiler/1'].flatMap(series =>
  Array.from({length: 50}, (_, step) => JSON.stringify({series, time: 1_700_000_000 + step, value: Math.sin(step)}))).join('\n'));

test('the demo has an incident that opens and closes, a forecast and a machine, and marks nothing else', async t => {
  await visit((await serve(t, 'demo')).url, async page => {
    await shows(page, '#incidents tr', /shop\.orders.*open/);
    await assertAccessible(page);
    await shows(page, '#closed tr', /shop\.orders/);
    assert.deepEqual(new Set((await texts(page, '#events a')).filter(name => name !== 'pump')), new Set(['shop.orders']));
    await page.locator('#closed a').click();
    await shows(page, '#zoom-state', /stopped following/);
    assert.deepEqual((await chart(page, 'signal')).marks.incidents.length, 1, (await texts(page, '#own-incidents tr')).join('\n'));
    await page.locator('[data-key=Escape]').click();
    await eventually(async () => assert.ok((await chart(page, 'signal')).lines.forecast));
    assert.ok((await chart(page, 'signal')).lines['hidden truth']);
    const before = await texts(page, '#facts dd');
    await eventually(async () => assert.notDeepEqual(await texts(page, '#facts dd'), before));
    await assertAccessible(page);
    await page.locator('#list a[title=pump]').click();
    await shows(page, '#facts', /most to blamecurrent/);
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

test('the overview says why every record is rejected, and puts the one broken series of 2,000 first', {skip: firefox && 'it sets a locale'}, async t => {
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
    await eventually(async () => assert.match((await texts(page, '#rejections')).join(), /^unreadable1\.800\d+\. .*20\d\d.*: observations-0 offset 1799.*Check input\.format/s));
    assert.match((await texts(page, '#calm')).join(), /all of them were rejected/);

    produce(ticks);
    await eventually(async () => assert.equal((await (await fetch(`${url}/overview`)).json()).totals.estimates, ticks.length));
    const sent = Date.now();
    produce(last);
    await eventually(async () => assert.equal((await texts(page, '#suspects a'))[0], 'load{host=h1789}'));
    console.log(`FIGURE the broken series led the overview after ${Date.now() - sent} ms`);
    assert.ok(await (await page.$('#suspects a')).isIntersectingViewport());
    // There is no topic of incidents here, so they are those of the one instance.
    await page.type('#search', 'h1789');
    await eventually(async () => assert.match((await texts(page, '#incidents tr')).join('\n'), /^(warning|critical)load\{host=h1789\}14\. Nov\. 2023.*higher than usual/m));
    await shows(page, '#tag option', /and at least 1\.500 more/);
    await page.goto(`${url}/#tag=host=h1`);
    await eventually(async () => assert.equal((await texts(page, '#totals dd'))[0], '1 of 2.000'));
  }, {locale: 'de-DE'});

  const printed = join(scratch, 'events.jsonl');
  undercurrent('filter', '-c', config, '--events', printed, file('fleet.jsonl', [...ticks, ...last].join('\n')));
  const published = run('kcat', ['-C', '-q', '-e', '-b', `127.0.0.1:${broker}`, '-t', 'events', '-X', 'isolation.level=read_committed']).stdout;
  assert.deepEqual(published.trim().split('\n').sort(), readFileSync(printed, 'utf8').trim().split('\n').sort());
  const event = new Ajv({allowUnionTypes: true}).compile(JSON.parse(readFileSync(join(root, 'serdes/src/main/resources/dev/undercurrent/serdes/event.schema.json'), 'utf8')));
  records(published).forEach(record => assert.ok(event(record)));
  assert.match(undercurrent('watch', '-c', config, '--bootstrap-servers', `127.0.0.1:${broker}`, '--events', '--series', '*h1789*', '--count', '1', '--format', 'table'), /anomaly load\{host=h1789\}: Expected/);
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
