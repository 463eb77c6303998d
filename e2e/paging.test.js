// An outage as an on-call team lives it, with a real Prometheus and a real Alertmanager.
import assert from 'node:assert/strict';
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {json} from 'node:stream/consumers';
import test from 'node:test';
import {setTimeout as sleep} from 'node:timers/promises';
import {eventually, file, freePort, launcher, records, root, run, runAside, scratch, start} from './support.js';

/** The first name must stay text in every label and message. */
const HOSTS = ['cpu."<b>{{ .x }}\\n', ...Array.from({length: 199}, (_, host) => `cpu.h${host}`)].sort();
const [NORMAL, FAILED] = [50, 500];
const HISTORY_TICKS = 150;
const RECEIVER_DOWN_MILLIS = 60_000;

/** The rule's durations are scaled down. The service stays dead for longer than the second, so that it alone cannot keep an alert firing. */
const [FOR_SECONDS, KEEP_FIRING_SECONDS, DEAD_SECONDS] = [2, 6, 12];

/** The ways by which an alert reaches Alertmanager. Only Prometheus gives its alerts the label `job`. */
const ROUTES = {prometheus: alert => 'job' in alert.labels, notify: alert => !('job' in alert.labels)};

const get = async url => (await fetch(url)).json();
const seriesOf = incidents => incidents.map(incident => incident.series).sort();
const changesOf = incidents => incidents.map(({id, state}) => `${id} ${state}`);

/** Starts a webhook that keeps the bodies that it gets. */
async function receive(t, port, bodies) {
  const server = createServer((request, response) => json(request).then(body => bodies.push(body), () => 'the sender was killed').then(() => response.end()));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
}

/** Starts Alertmanager. `paged` gives the series that it has passed on as firing, or as resolved, of those that came by a route. */
async function startAlertmanager(t) {
  const [address, pager, notifications] = [`127.0.0.1:${await freePort()}`, await freePort(), []];
  await receive(t, pager, notifications);
  const config = file('alertmanager.yml', JSON.stringify({
    route: {receiver: 'pager', group_by: ['job'], group_wait: '1s', group_interval: '1s'},
    receivers: [{name: 'pager', webhook_configs: [{url: `http://127.0.0.1:${pager}/`, send_resolved: true}]}],
  }));
  start(t, 'prometheus-alertmanager',
    [`--config.file=${config}`, `--storage.path=${join(scratch, 'alertmanager')}`, `--web.listen-address=${address}`, '--cluster.listen-address=']);
  const alerts = (route, status) => notifications.flatMap(each => each.alerts)
    .filter(alert => 'series' in alert.labels && ROUTES[route](alert) && alert.status === status);
  // Alerts are told apart by their labels, so a host that had two alerts is listed twice.
  const distinct = (route, status) => [...new Map(alerts(route, status).map(alert => [alert.fingerprint, alert.labels])).values()];
  return {address, labels: distinct, paged: (route, status) => seriesOf(distinct(route, status))};
}

/** Starts Prometheus with the shipped files, and gives a function that waits until a query has a result. */
async function startPrometheus(t, target, alertmanager) {
  const shipped = name => readFileSync(join(root, 'deploy/prometheus', name), 'utf8');
  const rules = shipped('alerts.yml').replaceAll(' for: 30s', ` for: ${FOR_SECONDS}s`).replace('keep_firing_for: 30s', `keep_firing_for: ${KEEP_FIRING_SECONDS}s`);
  assert.ok(rules.includes(`keep_firing_for: ${KEEP_FIRING_SECONDS}s`));
  file('alerts.yml', rules);
  const config = shipped('prometheus.yml').replace('undercurrent:8080', target).replace('evaluation_interval: 15s', 'evaluation_interval: 1s')
    + `alerting: {alertmanagers: [{static_configs: [{targets: ["${alertmanager}"]}]}]}\n`;
  const address = `127.0.0.1:${await freePort()}`;
  start(t, 'prometheus', [`--config.file=${file('prometheus.yml', config)}`, `--storage.tsdb.path=${join(scratch, 'tsdb')}`, `--web.listen-address=${address}`]);
  return query => eventually(async () => {
    const asked = typeof query === 'function' ? query() : query;
    assert.ok((await get(`http://${address}/api/v1/query?${new URLSearchParams({query: asked})}`)).data.result.length > 0, `no result for ${asked}`);
  });
}

/** Gives a function that sends each host's next ticks, a second apart. The values do not depend on how fast the test runs. */
function fleet(broker) {
  // The history ends a minute ago, which leaves room for the ticks that follow.
  let time = Math.floor(Date.now() / 1000) - 60 - HISTORY_TICKS;
  let seed = 1;
  const noise = () => (seed = seed * 48271 % 2147483647) / 2147483647 - 0.5;
  return (ticks, level) => {
    const lines = Array.from({length: ticks}, () => time++).flatMap(at => HOSTS.map(host => `${host}\t${JSON.stringify({time: at, value: level + noise()})}`));
    run('kcat', ['-P', '-b', broker, '-t', 'observations', '-K', '\t', '-X', 'enable.idempotence=true'], {input: lines.join('\n')});
  };
}

test('200 hosts fail together: all page by either route, stay firing across a kill, and resolve after the recovery', async t => {
  const [brokerPort, httpPort, hookPort] = [await freePort(), await freePort(), await freePort()];
  const [broker, url] = [`127.0.0.1:${brokerPort}`, `http://127.0.0.1:${httpPort}`];
  start(t, launcher, ['broker', '--port', brokerPort, '--data-dir', join(scratch, 'broker')]);
  const alertmanager = await startAlertmanager(t);
  const awaitResult = await startPrometheus(t, `127.0.0.1:${httpPort}`, alertmanager.address);
  Object.assign(process.env, {ALERTMANAGER: `http://${alertmanager.address}`, HOOK: `http://127.0.0.1:${hookPort}/`});
  const config = file('paging.yaml', JSON.stringify({
    kafka: {'bootstrap.servers': broker},
    topics: {incidents: 'incidents'},
    notify: [{type: 'alertmanager', url: '${ALERTMANAGER}'}, {type: 'webhook', url: '${HOOK}'}],
    series: [{model: 'auto-level'}],
  }));
  const startService = async () => {
    const service = start(t, launcher, ['run', '-c', config, '--http-port', httpPort, '--data-dir', join(scratch, 'service')]);
    await eventually(async () => assert.equal((await fetch(`${url}/ready`)).status, 200));
    return service;
  };
  const awaitStep = step => eventually(async () => assert.deepEqual((await get(`${url}/series`)).map(estimate => estimate.step), HOSTS.map(() => step)));
  const awaitPages = status => eventually(() => Object.keys(ROUTES).forEach(route => assert.deepEqual(alertmanager.paged(route, status), HOSTS, `${status} by ${route}`)));
  const awaitListed = state => eventually(async () => {
    const listed = await get(`${url}/incidents`);
    assert.deepEqual(seriesOf(listed), HOSTS);
    assert.ok(listed.every(incident => incident.state === state));
    return listed;
  });

  const first = await startService();
  const send = fleet(broker);
  send(HISTORY_TICKS, NORMAL);
  await awaitStep(HISTORY_TICKS - 1);

  // The outage begins, and the team's own webhook stays down for a minute after it was first tried.
  const hooked = [];
  send(20, FAILED);
  await awaitResult('undercurrent_notifications_total{result="failed"} > 0 and ignoring (result) undercurrent_notifications_waiting > 0');
  const hookIsBack = sleep(RECEIVER_DOWN_MILLIS, null, {signal: t.signal}).then(() => receive(t, hookPort, hooked), () => 'the test has failed');
  await awaitPages('firing');
  const open = await awaitListed('open');
  const describe = ({series, kind, direction, severity}) => [series, kind, direction, severity].join(' ');
  for (const route of Object.keys(ROUTES)) {
    assert.deepEqual(alertmanager.labels(route, 'firing').map(describe).sort(), open.map(describe).sort(), route);
  }
  await awaitResult('undercurrent_notifications_total{result="refused"} == 0');

  // The service is killed, and the outage goes on.
  await first.stop('SIGKILL');
  send(20, FAILED);
  const watch = start(t, launcher, ['watch', '-c', config, '--incidents']);
  await awaitResult(`max_over_time(up[${DEAD_SECONDS}s]) == 0`);
  const restart = Date.now();
  const second = await startService();
  await awaitStep(HISTORY_TICKS + 39);
  // Once the service is ready, the rule no longer holds the alerts by itself. Scrapes are two seconds apart.
  await awaitResult(() => `sum_over_time(undercurrent_ready[${Date.now() - restart}ms]) > ${KEEP_FIRING_SECONDS / 2 + 2}`);
  await awaitResult(`count(undercurrent_incident_open) == ${HOSTS.length}`);
  assert.deepEqual(await awaitListed('open'), open);
  await eventually(() => assert.deepEqual(records(watch.printed()), open));
  Object.keys(ROUTES).forEach(route => assert.deepEqual(alertmanager.paged(route, 'resolved'), [], `resolved during the outage, by ${route}`));

  // The hosts recover.
  send(60, NORMAL);
  await awaitPages('resolved');
  await awaitPages('firing');
  await awaitStep(HISTORY_TICKS + 99);
  const closed = await awaitListed('closed');
  assert.ok(closed.every(incident => incident.reason === 'recovered'));
  const changes = changesOf([...open, ...closed]).sort();
  const topic = records(await runAside('kcat', ['-C', '-q', '-e', '-b', broker, '-t', 'incidents', '-X', 'isolation.level=read_committed']));
  assert.deepEqual(changesOf(topic).sort(), changes);
  await eventually(() => assert.deepEqual(changesOf(records(watch.printed())).sort(), changes));

  await hookIsBack;
  await eventually(() => assert.deepEqual([...new Set(changesOf(hooked))].sort(), changes));
  const arrivals = changesOf(hooked);
  open.forEach(({id}) => assert.ok(arrivals.indexOf(`${id} open`) < arrivals.indexOf(`${id} closed`), `${id} closed before it opened`));
  // The clients go before their broker, for which they would wait.
  assert.deepEqual(await Promise.all([second.stop(), watch.stop()]), [0, 0]);
});
