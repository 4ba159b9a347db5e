import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/scratch';

const folders = readdirSync(join(ROOT, 'src')).filter((name) => !name.endsWith('.ts'));

test.each(folders)('each test in test/%s is named after a source file', (folder) => {
  const tests = readdirSync(join(ROOT, 'test', folder), { recursive: true, encoding: 'utf8' });
  const sources = tests
    .filter((path) => path.endsWith('.test.ts'))
    .map((path) => join(ROOT, 'src', folder, path.replace(/(?:\.[\w-]+)?\.test\.ts$/, '.ts')));
  expect(sources).not.toEqual([]);
  expect(sources.filter((path) => !existsSync(path))).toEqual([]);
});
