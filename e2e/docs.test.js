import assert from 'node:assert/strict';
import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import test from 'node:test';
import {batch, file, root} from './support.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).filter(name => name.endsWith('.md')).map(name => `docs/${name}`)]
  .map(name => ({name, text: readFileSync(join(root, name), 'utf8')}));
const blocks = language => pages.flatMap(({text}) => [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(match => match[1]));
const squeezed = text => text.replace(/\s+/g, ' ').trim();

test('every Java example is taken from a project that is compiled and run', () => {
  const folders = ['library', 'spring-boot'].map(project => join(root, 'examples', project, 'src/main/java/example'));
  const sources = squeezed(folders.flatMap(folder => readdirSync(folder).map(name => readFileSync(join(folder, name), 'utf8'))).join());
  assert.ok(blocks('java').length > 0);
  blocks('java').forEach(block => assert.ok(sources.includes(squeezed(block)), block));
});

test('every configuration example is valid', () => {
  const examples = blocks('yaml').filter(block => !block.includes('jars:'));
  assert.ok(examples.length > 0);
  batch(examples.map((block, i) => ['check', '-c', file(`example-${i}.yaml`, block)]), {BROKERS: 'kafka:9092', JAAS: 'x', REGISTRY: 'http://localhost:8081',
    ALERTMANAGER: 'http://localhost:9093', HOOK: 'https://hook.example', SLACK: 'https://slack.example', TOKEN: 'x'});
});

test('every link leads somewhere', () => {
  for (const {name, text} of pages) {
    for (const [, target] of text.matchAll(/\]\((?!http)([^)#]+)/g)) {
      assert.ok(existsSync(join(root, dirname(name), target)), `${name}: ${target}`);
    }
  }
});
