import assert from 'node:assert/strict';
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import ts from 'typescript';
import {eventually, file, freePort, root, run, scratch, serve, start} from './support.js';

const folder = join(root, 'deploy/grafana/dashboards');
const dashboards = readdirSync(folder).map(name => JSON.parse(readFileSync(join(folder, name), 'utf8')));

test('every panel has data when Prometheus scrapes the demo, and every alert names real metrics', async t => {
  const demo = await serve(t, 'demo');
  const address = `127.0.0.1:${await freePort()}`;
  const alerts = readFileSync(join(root, 'deploy/prometheus/alerts.yml'), 'utf8');
  file('alerts.yml', alerts);
  const config = readFileSync(join(root, 'deploy/prometheus/prometheus.yml'), 'utf8').replace('undercurrent:8080', `127.0.0.1:${demo.port}`);
  start(t, 'prometheus', [`--config.file=${file('prometheus.yml', config)}`, `--storage.tsdb.path=${join(scratch, 'tsdb')}`, `--web.listen-address=${address}`]);

  const queries = dashboards.flatMap(dashboard => [
    ...dashboard.panels.flatMap(panel => panel.targets.map(target => target.expr)),
    ...(dashboard.annotations?.list ?? []).map(annotation => annotation.expr.replace('${series:raw}', 'shop.orders')),
    ...dashboard.templating.list.map(variable => variable.query.match(/^label_values\((.*), \w+\)$/)[1]),
  ]);
  // The demo has no receivers, so paging.test.js looks for the metrics of notifications.
  queries.push(...alerts.match(/\b(undercurrent|kafka|process)_\w+/g).filter(name => !name.startsWith('undercurrent_notifications_')));
  const awaitData = query => eventually(async () => {
    const {data} = await (await fetch(`http://${address}/api/v1/query?${new URLSearchParams({query})}`)).json();
    assert.ok(data.result.some(row => Number.isFinite(Number(row.value[1]))), `no data for ${query}`);
  });
  // The demo's first incident is open for less than a minute, so its queries come first.
  const ofIncidents = query => query.includes('undercurrent_incident_open');
  await Promise.all(queries.filter(ofIncidents).map(awaitData));

  const withEverything = await eventually(async () => {
    const latest = await (await fetch(`${demo.url}/series`)).json();
    return latest.find(estimate => estimate.ess && estimate.state.logVariance).series;
  });
  await eventually(async () => {
    const metrics = await (await fetch(`${demo.url}/metrics`)).text();
    const below = bound => Number(metrics.split('\n').find(line => line.startsWith(`undercurrent_pit_bucket{le="${bound}"}`)).split(' ')[1]);
    assert.ok(Math.abs(below('0.25') / below('+Inf') - 0.25) < 0.1, 'PIT values fill their buckets');
    assert.match(metrics, /^undercurrent_pit_max /m);
  });
  for (const query of queries.filter(each => !ofIncidents(each))) {
    await awaitData(query.replaceAll('${series:raw}', withEverything).replaceAll('${component:raw}', 'logVariance').replaceAll('$__rate_interval', '1m'));
  }
});

test('the alerts fire when they should', () => {
  run('promtool', ['test', 'rules', 'alerts.test.yml'], {cwd: join(root, 'deploy/prometheus')});
});

/** An annotation without the fields of Prometheus's own, which Grafana's type leaves out. */
const common = ({expr, useValueForTime, titleFormat, textFormat, step, ...rest}) => rest;

/** The compiler's complaints about a dashboard as a value of Grafana's own type. */
function schemaErrors(dashboard) {
  const name = join(import.meta.dirname, 'dashboard.ts');
  // JSON holds the values of enums, and not their members.
  const source = `import type {Dashboard} from '@grafana/schema';
    type Plain<T> = T extends string ? \`\${T}\` : T extends number ? number : T extends object ? {[K in keyof T]: Plain<T[K]>} : T;
    export const dashboard: Plain<Dashboard> = ${JSON.stringify(dashboard, (key, value) => key === 'annotations' ? {list: value.list.map(common)} : value)};`;
  const options = {noEmit: true, strict: true, skipLibCheck: true, types: [], moduleResolution: ts.ModuleResolutionKind.Node10};
  const host = ts.createCompilerHost(options);
  host.readFile = path => (path === name ? source : ts.sys.readFile(path));
  return ts.getPreEmitDiagnostics(ts.createProgram([name], options, host)).map(error => ts.flattenDiagnosticMessageText(error.messageText, '\n'));
}

test("the dashboards have Grafana's schema", () => {
  dashboards.forEach(dashboard => assert.deepEqual(schemaErrors(dashboard), []));
  assert.notDeepEqual(schemaErrors({...dashboards[0], panels: [{type: 'stat', gridPos: {wide: 1}}]}), []);
});

test('a name with quotes and backslashes in it is found by the queries, and stays a name', () => {
  // Grafana puts a variable in the raw format into a query as it is. In PromQL, only a backtick ends a text that starts with one.
  const name = String.raw`o'brien{size=5" \, a}`;
  const {panels, templating} = dashboards.find(dashboard => dashboard.templating.list.some(variable => variable.name === 'series'));
  assert.doesNotMatch(JSON.stringify([panels.map(panel => panel.targets), templating]), /\$(series|component)/);
  const query = panels.flatMap(panel => panel.targets).find(target => target.legendFormat === 'ESS').expr.replace('${series:raw}', name);
  const listed = `count(${templating.list[0].query.match(/^label_values\((.*), \w+\)$/)[1]})`;
  const gauge = (metric, series) => ({series: `undercurrent_series_${metric}{series=${JSON.stringify(series)}}`, values: '7'});
  run('promtool', ['test', 'rules', file('quotes.json', JSON.stringify({tests: [{
    interval: '1m',
    input_series: [gauge('ess', name), gauge('mean', name), gauge('mean', 'a`b')],
    promql_expr_test: [{expr: query, exp_samples: [{labels: '{}', value: 7}]}, {expr: listed, exp_samples: [{labels: '{}', value: 1}]}],
  }]}))]);
});
