// The report that `filter --plot` writes, in a browser. The live page has the same code.
import assert from 'node:assert/strict';
import {join} from 'node:path';
import test from 'node:test';
import {HOSTILE, PHONE, assertAccessible, assertNamesAreText, chart, firefox, noises, shows, texts, visit} from './browser.js';
import {eventually, file, scratch, undercurrent} from './support.js';

const START = 1_700_000_000;
const noise = noises();
const chromiumOnly = {skip: firefox && "it needs Chromium's emulation"};
const ticks = (series, count, value, time = step => START + 60 * step) => Array.from({length: count}, (_, step) => ({series, time: time(step), value: value(step)}));

function report(name, rows, config = '{}', command = ['filter']) {
  const page = join(scratch, `${name}.html`);
  undercurrent(...command, '-c', file(`${name}.yaml`, config), '--plot', page, file(`${name}.jsonl`, rows.map(row => JSON.stringify(row)).join('\n')));
  return `file://${page}`;
}

const many = report('many', [
  ...ticks('large', 100, () => 12_345_678 + noise() / 10, step => START + step / 4),
  ...ticks('huge', 100, () => 52e9 + 1e9 * noise()),
  ...ticks('idle', 600, step => step < 100 ? 500 + 30 * noise() : 2 + noise() / 100),
  ...ticks('vague', 200, () => 350 + noise()),
  ...ticks('gap', 200, () => 20 + noise(), step => START + 60 * step + (step < 100 ? 0 : 86_400)),
  ...ticks('craft', 100, step => 100 + 2 * step + noise()),
  
  ...ticks('counter', 100, step => 100 * step + 5 * noise() + 20),
  ...ticks('disk', 300, step => 50 + step / 10 + noise() / 5),
  ...ticks('shop', 900, step => 100 + noise() - (step >= 600 && step < 630 ? 50 : 0)),
  ...ticks('pump', 900, step => [10 * Math.sin(step / 9) + noise(), 5 * Math.sin(step / 9) + noise() / 2 + (step > 850 ? 12 : 0), 7 * Math.sin(step / 9) + noise()]),
  ...ticks('walk', 100, step => [52 + step / 1e5 + (step === 50 ? 1 : 0), 13 + step / 1e5]),
], `series:
  - {match: vague, model: {type: local-level, processSd: 0.1, noiseSd: 1, initialMean: 0, initialSd: 10000}}
  - {match: craft, model: {type: linear-gaussian, components: [speed, height], transition: [[1, 0], [1, 1]], observation: [[0, 1]], processCovariance: [[0.01, 0], [0, 0.01]], noiseCovariance: [[1]], initialMean: [0, 100], initialCovariance: [[9, 0], [0, 9]]}}
  - {match: counter, interval: 1m, transform: rate, model: auto-level}
  - {match: disk, interval: 1m, model: {type: local-trend, processSd: 0.01, slopeSd: 0.001, noiseSd: 0.2}, events: {above: 83, within: 1h}}
  - {match: shop, interval: 1m, model: auto-level, mute: [{from: "2023-11-15T01:00:00Z", to: "2023-11-15T02:00:00Z"}]}
  - {match: pump, model: {type: auto-joint, values: [flow, current, pressure]}}
  - {match: walk, interval: 1m, outliers: {threshold: 6}, model: {type: position, coordinates: lat-lon, accelerationSd: 0.5, noiseSd: 5}}
  - {model: auto-level}`);

async function readout(page) {
  const box = await (await page.waitForSelector('.u-over')).boundingBox();
  await page.mouse.move(box.x + box.width / 3, box.y + 50);
  await shows(page, '.u-value', /\d/);
  return (await texts(page, '#charts section:first-child .u-value')).filter(Boolean);
}

test('a readout tells a large value from its bounds and keeps milliseconds, and an axis has room for its labels', async () => {
  await visit(`${many}#series=large`, async page => {
    const [time, ...values] = await readout(page);
    assert.match(time, /:\d\d\.\d{3}|:\d\d\s/);
    assert.ok(new Set(values).size >= 5, values.join(' '));
    assert.match(await page.evaluate(() => Format.time(1_700_000_000_250)), /20\.250/);
    await page.goto(`${many}#series=huge`);
    await shows(page, '#name', /huge/);
    const {labels, axisWidth} = await chart(page, 'level');
    assert.ok(labels.includes('52,000,000,000') && axisWidth > 90, `${labels} in ${axisWidth}`);
  });
});

const dayOfMarch = step => new Date(Date.UTC(2024, 2, 1 + step)).toISOString().slice(0, 10);

test('a date stays on its day in New York', chromiumOnly, () => visit(report('daily', ticks('daily', 40, noise, dayOfMarch)), async page => {
  assert.match((await readout(page))[0], /^Mar \d+, 2024$/);
  assert.equal(await page.evaluate(() => (Format.zone = undefined, Format.time(Date.parse('2024-03-01')))), 'Mar 1, 2024');
}, {zone: 'America/New_York'}));

test('a busy start keeps its estimates, and a vague one does not flatten the chart', async () => {
  await visit(`${many}#series=idle`, async page => {
    const {lines, high} = await chart(page, 'level');
    assert.ok(lines.estimate[50] > 400 && lines['95% up to'][50] < high);
  });
  await visit(`${many}#series=vague`, async page => {
    const {low, high} = await chart(page, 'level');
    assert.ok(low > 330 && high < 370, `${low} to ${high}`);
  });
});

test('a gap breaks the line, readings lie on the component that they are of, and units and far readings are named', async () => {
  await visit(`${many}#series=gap`, async page => assert.equal((await chart(page, 'level')).lines.estimate[100], null));
  await visit(`${many}#series=craft`, async page => {
    assert.ok((await chart(page, 'height')).lines.observed);
    assert.ok(!(await chart(page, 'speed')).lines.observed);
  });
  await visit(`${many}#series=counter`, page => shows(page, '#charts .key', /the counter's increase in each 1m/));
  await visit(`${many}#series=walk`, async page => {
    await page.waitForSelector('canvas[aria-label*="1 reading beyond the edge"]');
  });
});

test('a forecast is a fan beyond the last tick, with its bound and the crossing', () => visit(`${many}#series=disk`, async page => {
  const {lines, x, marks, high} = await chart(page, 'level');
  assert.ok(x.at(-1) > marks.last && lines.forecast.at(-1) > 83 && lines['forecast up to'].at(-1) > lines.forecast.at(-1) && high > 83);
  // It rises by a tenth in each step from 50, so it passes 83 at step 330.
  assert.ok(Math.abs(marks.crossing.x - (START + 60 * 330)) < 60 * 5);
  await shows(page, '#facts', /expected to cross 83/);
}));

test('an incident is listed, shaded and zoomed to, beside muted times, and a group shows which member is to blame', () => visit(many, async page => {
  await shows(page, '#incidents a', /pump/);
  await page.locator('#closed a[href*="series=shop"]').click();
  await shows(page, '#zoom-state', /Zoomed/);
  const {from, to, marks} = await chart(page, 'level');
  const [start, end] = marks.incidents.find(([first]) => Math.abs(first - (START + 60 * 600)) <= 120);
  assert.ok(from < start - 3600 && end > start && to > end && to - from < 60 * 400);
  assert.equal(marks.muted.length, 1);
  await page.evaluate(() => history.back());
  await page.locator('#incidents a[href*="series=pump"]').click();
  await shows(page, '#facts', /most to blamecurrent/);
  assert.deepEqual(Object.keys((await chart(page, 'Members together')).lines), ['flow', 'current', 'pressure']);
}));

test('the mouse and the keys zoom, and a reload and Back keep the zoom', () => visit(`${many}#series=shop`, async page => {
  const width = async () => (({from, to}) => to - from)(await chart(page, 'level'));
  const whole = await width();
  await shows(page, '#zoom-state', /Drag across a chart to zoom/);
  const box = await (await page.$('.u-over')).boundingBox();
  await page.mouse.move(box.x + box.width / 4, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y + 50, {steps: 3});
  await page.mouse.up();
  const hasShare = share => eventually(async () => assert.ok(Math.abs(await width() / whole - share) < 0.01));
  await hasShare(1 / 4);
  await page.reload();
  await hasShare(1 / 4);
  await page.focus('#charts');
  await page.keyboard.press('+');
  await hasShare(1 / 8);
  await page.evaluate(() => history.back());
  await hasShare(1 / 4);
}));

test('on a phone nothing lies off the screen, and a finger zooms', chromiumOnly, () => visit(many, async page => {
  await shows(page, '#events .sentence', /Expected/);
  assert.deepEqual(await page.$$eval('main td, main dd', cells => cells.filter(cell => cell.getBoundingClientRect().right > 390).map(cell => cell.textContent)), []);
  await page.goto(`${many}#series=shop`);
  const over = await page.waitForSelector('.u-over');
  await over.scrollIntoView();
  const {x, y, width} = await over.boundingBox();
  const finger = await page.touchscreen.touchStart(x + 10, y + 50);
  await finger.move(x + width / 2, y + 50);
  await finger.end();
  await shows(page, '#zoom-state', /Zoomed/);
}, {viewport: PHONE}));

test('both colour schemes are accessible, and a switch redraws the charts', chromiumOnly, () => visit(many, async page => {
  const strokes = new Set();
  for (const hash of ['', '#series=pump']) {
    await page.goto(many + hash);
    await page.waitForSelector(hash ? '#charts canvas' : '#incidents a');
    for (const value of ['dark', 'light']) {
      await page.emulateMediaFeatures([{name: 'prefers-color-scheme', value}]);
      await assertAccessible(page);
      if (hash) strokes.add(await page.evaluate(() => seriesPage.charts.plots[1].series.at(-1).stroke()));
    }
  }
  assert.equal(strokes.size, 2);
}));

test('thinning keeps the highs and lows of a daily cycle', async () => {
  const hourly = report('cycle', ticks('cycle', 100_000, step => Math.sin(step * Math.PI / 12), step => 1e9 + 3600 * step),
    'series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman, events: none}]');
  await visit(hourly, async page => {
    const {x, lines} = await chart(page, 'level');
    assert.ok(x.length < 25_000);
    assert.equal(lines.observed.filter(value => value > 0.999).length, Math.ceil(100_000 / 24));
    await shows(page, '#series-note', /the highest and the lowest are drawn/);
  });
});

test('of many series it keeps the one with the event, says what it leaves out, lists rejected rows, and searches by words and tags', async () => {
  const rows = Array.from({length: 150}, (_, host) => ticks('cpu.idle', 60, step => 50 + noise() / 2 + (host === 149 && step === 59 ? 500 : 0))
    .map(tick => ({...tick, cpu: 'total', host: `web${host}`, region: `r${host % 2}`}))).flat();
  await visit(report('fleet', [...rows, {series: 'cpu.idle', value: HOSTILE}], 'input: {series: series, tags: [cpu, host, region]}'), async page => {
    await shows(page, '#left-out', /leaves out 50 others/);
    await shows(page, '#events a', /web149/);
    await shows(page, '#rejections', /9001.*<\/script>/);
    assert.match((await texts(page, '#list bdi'))[0], /^cpu\.idle\nhost=web\d+ region=r\d$/);
    await page.select('#tag', 'region=r1');
    await page.type('#search', 'idle w*149 ');
    await eventually(async () => assert.equal((await texts(page, '#list a')).length, 1));
    await page.reload();
    await eventually(async () => assert.deepEqual(await page.$$eval('#search, #tag', fields => fields.map(field => field.value)), ['idle w*149 ', 'region=r1']));
  });
});

const named = [HOSTILE, 'boiler/1'].flatMap(series => ticks(series, 50, Math.sin));

test('an incident without times is listed where it began, and a report of smooth does not claim that there was none', async () => {
  const rows = ticks('plain', 500, step => 100 + noise() + (step >= 300 && step < 320 ? 50 : 0), () => undefined);
  await visit(report('untimed', rows), page => shows(page, '#own-incidents', /step 300/));
  await visit(`${report('smoothed', rows, '{}', ['smooth'])}#overview=1`, page => shows(page, '#calm', /lists no incidents/));
});

test('names stay text', () => visit(report('named', named), assertNamesAreText));

for (const [example, titles, fact] of [['seasonal', ['signal', 'level', 'daily', 'weekly', 'warmth'], /^signal\d/], ['gps', ['Track', 'lat', 'lon'], /course\d+°/], ['market', ['volatility'], /^volatility[\d.]+%/]]) {
  test(`the report of examples/${example}.yaml starts with ${titles.join(', ')}`, async () => {
    const [config, page] = [`examples/${example}.yaml`, join(scratch, `${example}.html`)];
    undercurrent('filter', '-c', config, '--plot', page, file('simulated.csv', undercurrent('simulate', '-c', config, '--steps', '300')));
    await visit(`file://${page}`, async page => {
      await page.waitForSelector('#charts canvas');
      assert.deepEqual((await texts(page, '#charts h3')).slice(0, titles.length), titles);
      assert.match((await texts(page, '#facts')).join(), fact);
    });
  });
}

test('each parameter that has a prior is drawn', () =>
  visit(report('prior', named.slice(50), 'series: [{model: local-level, prior: {processSd: "gamma(2, 4)", noiseSd: "gamma(2, 4)"}, learning: smc2}]'),
    page => shows(page, '#charts h3', /Parameter processSd.*Parameter noiseSd/s)));
