import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { generate, type GenerateReport } from 'structgate/generate';

const folder = mkdtempSync(join(tmpdir(), 'types-'));
after(() => rmSync(folder, { recursive: true }));

const remarksOf = ({ errors, warnings }: GenerateReport): string[] =>
  [...errors, ...warnings].map(({ file, line, message }) => `${file}:${line} ${message}`);

void test('the generator writes into a folder', () => {
  writeFileSync(join(folder, 'user.ts'), 'export interface User { name?: string }');
  const report = generate(join(folder, 'user.ts'), { out: join(folder, 'out') });
  assert.deepEqual(remarksOf(report), []);
  assert.equal(report.files.length, 1);
  for (const { path, text } of report.files) {
    assert.equal(readFileSync(path, 'utf8'), text);
    assert.match(text, /name: t\.string\(\)\.optional\(\)/);
  }
});
