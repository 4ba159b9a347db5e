import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/scratch';

const inFolder = (folder) => readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });

test('a test in a folder that src/ has too is named after a source file', () => {
  const mirrored = inFolder('test').filter(
    (path) => path.endsWith('.test.ts') && existsSync(join(ROOT, 'src', path.split(/[\\/]/)[0])),
  );
  const sourceOf = (path) => join(ROOT, 'src', path.replace(/(?:\.[\w-]+)?\.test\.ts$/, '.ts'));
  expect(mirrored.length).toBeGreaterThan(0);
  expect(mirrored.filter((path) => !existsSync(sourceOf(path)))).toEqual([]);
});
