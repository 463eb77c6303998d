import assert from 'node:assert/strict';
import {spawnSync} from 'node:child_process';
import {generateKeyPairSync} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import {eventually, file, freePort, root, run, scratch, start} from './support.js';

const manifest = 'deploy/kubernetes/undercurrent.yaml';

/** Starts etcd and an API server on loopback, and gives the options by which kubectl reaches that. */
async function apiServer(t) {
  const [client, peer] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
  const port = await freePort();
  const key = file('accounts.pem', generateKeyPairSync('rsa', {modulusLength: 2048}).privateKey.export({type: 'pkcs1', format: 'pem'}));
  start(t, 'etcd', [`--data-dir=${join(scratch, 'etcd')}`, `--listen-client-urls=${client}`, `--advertise-client-urls=${client}`,
    `--listen-peer-urls=${peer}`, `--initial-advertise-peer-urls=${peer}`, `--initial-cluster=default=${peer}`], 'SIGKILL');
  start(t, 'kube-apiserver', [`--etcd-servers=${client}`, '--bind-address=127.0.0.1', '--advertise-address=127.0.0.1', '--endpoint-reconciler-type=none',
    `--secure-port=${port}`, `--cert-dir=${join(scratch, 'certificates')}`, `--token-auth-file=${file('tokens.csv', 'sesame,tester,1,system:masters\n')}`,
    '--service-account-issuer=test', `--service-account-key-file=${key}`, `--service-account-signing-key-file=${key}`,
    '--service-cluster-ip-range=10.0.0.0/24', '--disable-admission-plugins=ServiceAccount'], 'SIGKILL');
  const options = [`--server=https://127.0.0.1:${port}`, '--insecure-skip-tls-verify', '--token=sesame', `--cache-dir=${join(scratch, 'cache')}`,
    `--kubeconfig=${file('kubeconfig', '')}`];
  await eventually(() => run('kubectl', [...options, 'get', '--raw', '/readyz']));
  return options;
}

test('a real API server takes the manifest, and admits its pod to a restricted namespace', async t => {
  const options = [...await apiServer(t), '--namespace=strict'];
  const kubectl = (...args) => run('kubectl', [...options, ...args]).stdout;
  kubectl('create', 'namespace', 'strict');
  kubectl('label', 'namespace', 'strict', 'pod-security.kubernetes.io/enforce=restricted');
  kubectl('apply', '--validate=strict', '-f', manifest);

  // No controller runs, so the test makes the pod that the StatefulSet's controller would.
  const {spec} = JSON.parse(kubectl('get', 'statefulset', 'undercurrent', '-o', 'json')).spec.template;
  spec.volumes.push({name: 'state', persistentVolumeClaim: {claimName: 'state-undercurrent-0'}});
  const create = own => spawnSync('kubectl', [...options, 'create', '--dry-run=server', '-f', '-'],
    {encoding: 'utf8', input: JSON.stringify({apiVersion: 'v1', kind: 'Pod', metadata: {name: 'undercurrent-0'}, spec: own})});
  assert.equal(create(spec).stderr, '');
  assert.match(create({...spec, securityContext: {runAsNonRoot: true}}).stderr, /seccompProfile/);
});

test("the manifest asks for the image that the Dockerfile's command makes, with this version", () => {
  const read = name => readFileSync(join(root, name), 'utf8');
  const image = `undercurrent:${read('pom.xml').match(/<version>(.*?)</)[1]}`;
  assert.equal(read(manifest).match(/image: (\S+)/)[1], image);
  assert.equal(read('deploy/Dockerfile').match(/ -t (\S+)/)[1], image);
});

test('the Compose file is valid', () => {
  run('docker-compose', ['-f', 'deploy/compose.yaml', 'config', '--quiet']);
});
