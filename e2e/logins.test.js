import assert from 'node:assert/strict';
import {spawnSync} from 'node:child_process';
import {once} from 'node:events';
import {readdirSync} from 'node:fs';
import {createServer} from 'node:net';
import {join} from 'node:path';
import test from 'node:test';
import {eventually, file, launcher, run, scratch, start, freePort} from './support.js';

/** The jars of Amazon's own library for MSK's IAM login. */
function mskJars() {
  const pom = file('pom.xml', `<project><modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>msk</artifactId><version>1</version>
    <dependencies><dependency><groupId>software.amazon.msk</groupId><artifactId>aws-msk-iam-auth</artifactId><version>2.4.0</version></dependency></dependencies></project>`);
  run('mvn', ['-q', '-B', '-f', pom, 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies', '-DoutputDirectory=jars']);
  return readdirSync(join(scratch, 'jars')).map(name => `jars/${name}`);
}

/** Speaks just enough of Kafka's protocol to be given a login, and hands over the bytes of each. */
async function loginTaker(t, take) {
  const [API_VERSIONS, HANDSHAKE, AUTHENTICATE] = [18, 17, 36];
  const shorts = (...numbers) => Buffer.from(numbers.flatMap(number => [number >> 8, number & 255]));
  const answers = {
    // No error, and two requests, each with its lowest and highest version.
    [API_VERSIONS]: shorts(0, 0, 2, HANDSHAKE, 1, 1, AUTHENTICATE, 0, 0),
    [HANDSHAKE]: Buffer.concat([shorts(0, 0, 1, 11), Buffer.from('AWS_MSK_IAM')]),
  };
  const server = createServer(socket => socket.on('error', () => {}).on('data', request => {
    const answer = answers[request.readInt16BE(4)];
    if (request.includes('x-amz-')) take(request.toString('latin1'));
    if (answer) socket.write(Buffer.concat([shorts(0, answer.length + 4), request.subarray(8, 12), answer]));
  })).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  return server.address().port;
}

test("MSK's IAM login is found in jars, and signs a login for the broker", async t => {
  let login = '';
  const port = await loginTaker(t, text => (login = text));
  const kafka = {
    'bootstrap.servers': `127.0.0.1:${port}`,
    'security.protocol': 'SASL_PLAINTEXT',
    'sasl.mechanism': 'AWS_MSK_IAM',
    'sasl.jaas.config': 'software.amazon.msk.auth.iam.IAMLoginModule required;',
    'sasl.client.callback.handler.class': 'software.amazon.msk.auth.iam.IAMClientCallbackHandler',
  };
  // With credentials and a region at hand, the library asks no server for them.
  Object.assign(process.env, {AWS_ACCESS_KEY_ID: 'TESTKEY', AWS_SECRET_ACCESS_KEY: 'made-up', AWS_REGION: 'eu-west-1', AWS_EC2_METADATA_DISABLED: 'true'});
  const without = spawnSync(launcher, ['check', '-c', file('without.yaml', JSON.stringify({kafka}))], {encoding: 'utf8'});
  assert.equal(without.status, 2);
  assert.match(without.stderr, /IAM\w+ .*under jars/);

  const config = file('msk.yaml', JSON.stringify({kafka, jars: mskJars()}));
  run(launcher, ['check', '-c', config]);
  start(t, launcher, ['run', '-c', config, '--http-port', await freePort()]);
  await eventually(() => assert.match(login, /kafka-cluster:Connect.*TESTKEY|TESTKEY.*kafka-cluster:Connect/s));
});
