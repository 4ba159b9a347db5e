import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, test } from 'node:test';
import { generate } from 'structgate/generate';
import type { GenerateOptions, GenerateReport, Place } from 'structgate/generate';

const folder = mkdtempSync(join(tmpdir(), 'types-'));
after(() => rmSync(folder, { recursive: true }));

const placeOf = ({ file, line }: Place) => `${basename(file)}:${line}`;

void test('the generator reports its files, hints and errors', () => {
  const source =
    'export interface User { email: string }\nexport interface Job { run: () => void }';
  writeFileSync(join(folder, 'user.ts'), source);
  const options: GenerateOptions = { dryRun: true, rename: 'snake', hints: true, force: false };
  const { files, hints, errors }: GenerateReport = generate(folder, options);
  assert.deepEqual(
    files.map(({ path }) => basename(path)),
    ['user.struct.ts'],
  );
  assert.match(files[0]?.text ?? '', /export class User extends Struct\(/);
  assert.deepEqual([hints.map(placeOf), errors.map(placeOf)], [['user.ts:1'], ['user.ts:2']]);
});
