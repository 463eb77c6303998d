// Runs each example of the manual's page on feeds and sinks, with outside programs at the other end.
import assert from 'node:assert/strict';
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import test from 'node:test';
import {SchemaRegistry, SchemaType} from '@kafkajs/confluent-schema-registry';
import kafkajs from 'kafkajs';
import {batch, eventually, file, freePort, launcher, records, root, run, runAside, scratch, serve, start, undercurrent} from './support.js';

const sections = new Map(readFileSync(join(root, 'docs/feeds.md'), 'utf8').split(/^#+ /m).map(text => [text.split('\n')[0], text]));
const block = (text, language) => text.match(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's'))?.[1];
const example = start => block([...sections].find(([title]) => title.startsWith(start))[1], 'yaml');
const AWKWARD = 'a b,c="d" é';
const LINES = [1, 2, 3].map(i => `cpu,host=${AWKWARD.replace(/[ ,=]/g, '\\$&')} idle=${i} ${1700000000 + i}000000000`).join('\n');
const estimates = sink => undercurrent('filter', '-c', file('sink.yaml', `${example('InfluxDB line')}${sink}`), file('lines.txt', LINES));

test('each sample gives the series that the page says, under its configuration and under that of init', () => {
  const samples = [...sections].filter(([, text]) => block(text, 'text'));
  assert.ok(samples.length > 10);
  const inputs = samples.map(([, text], i) => file(`sample-${i}.txt`, block(text, 'text')));
  const filterEach = configs => batch(configs.map((config, i) => ['filter', '--strict', '-c', file(`feed-${i}.yaml`, config), inputs[i]]));
  const printed = filterEach(samples.map(([, text]) => block(text, 'yaml')));
  for (const [i, [title, text]] of samples.entries()) {
    const found = records(printed[i]);
    assert.deepEqual([...new Set(found.map(each => each.series))], [...text.match(/^Series: .*/m)[0].matchAll(/`(.*?)`/g)].map(match => match[1]), title);
  }
  filterEach(batch(inputs.map(input => ['init', input])));
});

test('the text sinks have the columns that the page says', () => {
  const [whole] = records(estimates('')).slice(-1);
  assert.deepEqual(records(estimates(example('Fewer'))).at(-1).state, {level: {mean: whole.state.level.mean, sd: whole.state.level.sd}});
  for (const row of [records(estimates(example('Flat'))).at(-1), records(estimates(example('Kafka Connect,'))).at(-1).payload]) {
    assert.deepEqual([row.state_level_mean, row.observed_0, row.tags_host], [whole.state.level.mean, 3, AWKWARD]);
  }
});

test('InfluxDB takes the line protocol, and gives the names and numbers back', async t => {
  const [port, rpc] = [await freePort(), await freePort()];
  start(t, 'influxd', ['-config', file('influxdb.conf', `reporting-disabled = true
    reporting-enabled = false
    bind-address = "127.0.0.1:${rpc}"
    [meta]
    dir = "${scratch}/influx/meta"
    [data]
    dir = "${scratch}/influx/data"
    wal-dir = "${scratch}/influx/wal"
    [http]
    bind-address = "127.0.0.1:${port}"`)]);
  const query = async q => (await fetch(`http://127.0.0.1:${port}/query?${new URLSearchParams({db: 'e', q})}`, {method: 'POST'})).json();
  await eventually(() => query('create database e'));
  const written = await fetch(`http://127.0.0.1:${port}/write?db=e`, {method: 'POST', body: estimates(example('InfluxDB, through'))});
  assert.equal(written.status, 204, await written.text());
  const {values} = (await query('select "series", host, step, observed_0, state_level_mean from undercurrent')).results[0].series[0];
  assert.deepEqual(values, records(estimates('')).map(each => [each.time, each.series, AWKWARD, each.step, each.observed[0], each.state?.level.mean ?? null]));
});

/** The part of Confluent's REST API that producers and consumers use. */
async function standInRegistry(t) {
  const registry = {schemas: [], away: false};
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const [, kind, name, id, version] = request.url.split('?')[0].split('/').map(decodeURIComponent);
    let found;
    if (kind === 'config') {
      found = {compatibilityLevel: 'BACKWARD', compatibility: 'BACKWARD'};
    } else if (request.method === 'POST') {
      found = {...JSON.parse(body), subject: name, id: registry.schemas.length + 1};
      registry.schemas.push(found);
    } else {
      found = kind === 'schemas' ? registry.schemas[id - 1] : registry.schemas.filter(each => each.subject === name)[version - 1];
    }
    response.writeHead(registry.away ? 503 : found ? 200 : 404, {'content-type': 'application/json'}).end(JSON.stringify(found ?? {error_code: 40403}));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  return Object.assign(registry, {url: `http://127.0.0.1:${server.address().port}`});
}

test('binary feeds from another client become Avro that it reads', async t => {
  const port = await freePort();
  const servers = `127.0.0.1:${port}`;
  start(t, launcher, ['broker', '--port', port, '--data-dir', join(scratch, 'feeds-broker')]);
  const registry = await standInRegistry(t);
  const client = new SchemaRegistry({host: registry.url});
  const kafka = new kafkajs.Kafka({brokers: [servers], logLevel: kafkajs.logLevel.NOTHING, retry: {retries: 0}});
  const admin = kafka.admin();
  await eventually(() => admin.connect());
  const producer = kafka.producer({createPartitioner: kafkajs.Partitioners.DefaultPartitioner, retry: {retries: 8}});
  await producer.connect();
  t.after(() => Promise.all([admin.disconnect(), producer.disconnect()]));

  const temps = [21.5, 0, -3.25, 7, 8, 9];
  const encoded = async (type, schema, subject, references) => {
    const {id} = await client.register({type, schema, references}, {subject});
    return Promise.all(temps.map(async (temp, i) => ({value: await client.encode(id, {id: AWKWARD, at: 1700000000000 + i, temp: temp || undefined})})));
  };
  const avro = {type: 'record', name: 'R', namespace: 'n', fields: [{name: 'id', type: 'string'}, {name: 'at', type: {type: 'long', logicalType: 'timestamp-millis'}}, {name: 'temp', type: 'double', default: 0}]};
  const binary = (write, number) => {
    const bytes = Buffer.alloc(8);
    bytes[write](number);
    return bytes;
  };
  const feeds = {
    Avro: await encoded(SchemaType.AVRO, JSON.stringify(avro), 'a'),
    Protobuf: await encoded(SchemaType.PROTOBUF, 'syntax = "proto3"; package n; message R { string id = 1; int64 at = 2; double temp = 3; }', 'p'),
    'JSON Schema': await (async () => {
      const {id} = await client.register({type: SchemaType.JSON, schema: '{"type": "object"}'}, {subject: 'j'});
      return Promise.all(temps.map(async (temp, i) => ({value: await client.encode(id, {id: AWKWARD, at: 1700000000000 + i, temp})})));
    })(),
    "Kafka's serialisers": temps.map(temp => ({key: binary('writeBigInt64BE', 7n), value: binary('writeDoubleBE', temp)})),
  };
  for (const [title, messages] of Object.entries(feeds)) {
    await t.test(title, async t => {
      const name = title.replace(/\W/g, '');
      await eventually(() => admin.createTopics({topics: [name, `${name}2`].map(topic => ({topic, numPartitions: 2}))}));
      const several = title === 'Protobuf';
      const topics = several ? example('Several topics').replace('north', name).replace('south', `${name}2`).replace(/}\n/, '') : `topics: {input: ${name}`;
      const config = file(`${name}.yaml`, `${example(title)}${example('Avro, for')}${topics}, output: ${name}-out, rejected: ${name}-bad}
kafka: {bootstrap.servers: "${servers}", application.id: ${name}}\n`.replaceAll('${REGISTRY}', registry.url));
      const {url} = await serve(t, 'run', '-c', config, '--data-dir', join(scratch, name));

      registry.away = title === 'Avro';
      for (const [i, message] of messages.entries()) await producer.send({topic: several && i % 2 ? `${name}2` : name, messages: [message]});
      if (registry.away) {
        await eventually(async () => assert.match(await (await fetch(`${url}/ready`)).text(), /waiting for the schema registry/));
        registry.away = false;
      }

      const series = messages[0].key ? '7' : AWKWARD;
      const watched = records(await runAside(launcher, ['watch', '-c', config, '--from-beginning', '--count', '6']));
      assert.deepEqual(watched.map(each => [each.series, each.observed[0]]), temps.map(temp => [series, temp]));
      const raw = run('kcat', ['-C', '-q', '-e', '-b', servers, '-t', `${name}-out`, '-D', '<end>'], {encoding: 'latin1'}).stdout.split('<end>').slice(0, -1);
      const read = await Promise.all(raw.map(bytes => client.decode(Buffer.from(bytes, 'latin1'))));
      assert.deepEqual(read.map(row => [row.series, row.state_level_mean]), watched.map(each => [series, each.state?.level.mean ?? null]));
      await eventually(async () => assert.deepEqual(await (await fetch(`${url}/series`)).json(), watched.slice(-1)));
      assert.match(await runAside(launcher, ['init', '--topic', name, '--bootstrap-servers', servers, '--registry', registry.url]),
        new RegExp(`format: ${example(title).match(/format: ([\w-]+)/)[1]}`));
    });
  }
});
