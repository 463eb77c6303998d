import assert from 'node:assert/strict';
import {cpSync, mkdirSync, readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'node:test';
import {file, freePort, optimised, records, root, run, scratch, undercurrent} from './support.js';

async function assertDemoRuns(command) {
  const {stdout, stderr} = run(command, ['demo', '--seconds', '20', '--http-port', await freePort()], {cwd: scratch});
  assert.match(stdout, /logVariance/);
  assert.doesNotMatch(stderr, /Exception|ERROR/);
}

test('the archive, as its own Dockerfile installs it, runs the demo outside the checkout', async () => {
  const target = join(root, 'cli/target');
  const folder = join(scratch, 'unpacked');
  mkdirSync(folder);
  run('tar', ['-xzf', join(target, readdirSync(target).find(name => name.endsWith('.tar.gz'))), '-C', folder, '--strip-components=1']);
  const listed = readFileSync(join(folder, 'THIRD-PARTY.txt'), 'utf8');
  readdirSync(join(folder, 'lib')).filter(jar => !jar.startsWith('undercurrent-')).forEach(jar => assert.ok(listed.includes(`:${jar.replace(/-\d.*/, '')}:`), jar));
  assert.match(readFileSync(join(folder, 'notices/kafka-clients/NOTICE'), 'utf8'), /Apache Kafka/);
  const image = join(scratch, 'image');
  const install = readFileSync(join(folder, 'deploy/Dockerfile'), 'utf8').match(/^RUN ((?:.*\\\n)*.*)/m)[1];
  run('sh', ['-c', install.replaceAll('/opt/undercurrent', image)], {cwd: folder});
  await assertDemoRuns(join(image, 'bin/undercurrent'));
});

test('a fresh clone in a folder with a space builds and runs the demo', async () => {
  run('git', ['clone', '--quiet', root, join(scratch, 'my projects')]);
  await assertDemoRuns(join(scratch, 'my projects/undercurrent'));
});

test('a separate project builds against the installed artifacts, and its model loads by name', () => {
  const project = join(scratch, 'library');
  cpSync(join(root, 'examples/library'), project, {recursive: true});
  const classPath = join(scratch, 'classpath.txt');
  run('mvn', ['-q', '-B', 'verify', 'dependency:build-classpath', '-DincludeScope=runtime', `-Dmdep.outputFile=${classPath}`], {cwd: project});
  assert.doesNotMatch(readFileSync(classPath, 'utf8'), /kafka_2|picocli|parquet|avro|protobuf|opentelemetry|undercurrent-(cli|service)/);

  const config = join(project, 'population.yaml');
  const ticks = file('population.csv', undercurrent('simulate', '-c', config, '--steps', '300'));
  assert.ok(records(undercurrent('filter', '-c', config, ticks))[299].state.logSize.sd < 0.11);
  const growth = Number(optimised('fit', '-c', config, ticks).match(/growth: ([\d.]+)/)[1]);
  assert.ok(Math.abs(growth - 1.5) < 0.2, `growth ${growth}`);
});

for (const name of readdirSync(join(root, 'examples')).filter(each => each.endsWith('.yaml'))) {
  test(`examples/${name} runs in two commands`, () => {
    const ticks = file('ticks.csv', undercurrent('simulate', '--config', `examples/${name}`, '--steps', '200'));
    const estimates = records(undercurrent('filter', '--strict', '--config', `examples/${name}`, ticks));
    assert.equal(estimates.length, 200);
    assert.ok(estimates.slice(1).every(estimate => estimate.status === 'ok' && !estimate.lostTrack));
  });
}
