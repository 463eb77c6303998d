// What the tests of the page and the report share.
import assert from 'node:assert/strict';
import {after} from 'node:test';
import axe from 'axe-core';
import puppeteer from 'puppeteer-core';
import {PATIENCE, eventually} from './support.js';

/** BROWSER=firefox runs the same tests in Firefox. */
export const firefox = process.env.BROWSER === 'firefox';

// One browser serves every test of a file, as a busy machine can take a minute to start one.
const browser = await puppeteer.launch({
  ...firefox ? {browser: 'firefox', executablePath: process.env.FIREFOX ?? '/usr/bin/firefox-esr'} : {executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args: ['--no-sandbox']},
  timeout: PATIENCE,
  protocolTimeout: PATIENCE,
});
after(() => browser.close());

export const HOSTILE = '</script><script>document.title="broken"</script><img src=x>';
export const PHONE = {width: 390, height: 800, hasTouch: true};

/**
 * Does some work on a page that may neither fail nor ask any other address for anything. The page is closed before this returns,
 * so that it cannot log the end of its service as an error.
 */
export async function visit(url, work, {locale, zone, viewport = {width: 1280, height: 720}} = {}) {
  const page = await browser.newPage();
  try {
    page.setDefaultTimeout(PATIENCE);
    await page.setViewport(viewport);
    if (!firefox) await (await page.createCDPSession()).send('Emulation.setLocaleOverride', {locale: locale ?? 'en-US'});
    if (zone) await page.emulateTimezone(zone);
    const problems = [];
    const own = url.split('#')[0];
    page.on('pageerror', error => problems.push(error.message));
    page.on('console', message => message.type() === 'error' && problems.push(message.text()));
    page.on('request', request => request.url().startsWith(own) || request.url().startsWith('data:') || problems.push(request.url()));
    await page.goto(url);
    await work(page);
    assert.deepEqual(problems.filter(problem => !/ERR_CONNECTION|ERR_EMPTY_RESPONSE|ERR_SOCKET/.test(problem)), []);
  } finally {
    await page.close();
  }
}

export const texts = (page, selector) => page.$$eval(selector, nodes => nodes.map(node => node.textContent));

/** Waits until the texts of some elements, a line for each, match a pattern. */
export const shows = (page, selector, pattern) => eventually(async () => assert.match((await texts(page, selector)).join('\n'), pattern));

/** What the chart with a title has drawn: its ranges, the labels of its vertical axis, and each line's values by label. */
export const chart = (page, title) => eventually(() => page.evaluate(title => {
  const {plots, view} = seriesPage.charts;
  const index = view.panels.findIndex(panel => panel.title === title);
  const {scales, data, axes} = plots[index];
  return {
    x: data[0], from: scales.x.min, to: scales.x.max, low: scales.y.min, high: scales.y.max, labels: axes[1]._values, axisWidth: axes[1]._size,
    lines: Object.fromEntries(view.panels[index].lines.map((line, i) => [line.label, data[i + 1]])), marks: {...view.marks},
  };
}, title));

export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const {violations} = await page.evaluate(() => axe.run());
  assert.deepEqual(violations.filter(each => ['serious', 'critical'].includes(each.impact)).map(each => `${each.id}: ${each.nodes[0].html}`), []);
}

export async function assertNamesAreText(page) {
  await eventually(async () => assert.deepEqual((await texts(page, '#list bdi')).sort(), [HOSTILE, 'boiler/1']));
  await page.type('#search', 'script');
  await eventually(async () => assert.deepEqual(await texts(page, '#list bdi'), [HOSTILE]));
  await page.locator('#list a').click();
  await eventually(async () => assert.deepEqual(await texts(page, '#name'), [HOSTILE]));
  await page.waitForSelector('#charts canvas');
  assert.equal(await page.title(), `${HOSTILE} · Undercurrent`);
  assert.equal(await page.$('img'), null);
}

/** Seeded noise with a standard deviation of 1. */
export function noises() {
  let seed = 1;
  const uniform = () => (seed = seed * 16_807 % 2_147_483_647) / 2_147_483_647;
  return () => 2 * (uniform() + uniform() + uniform() - 1.5);
}
