import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generate } from 'structgate/generate';
import { runCommand } from '../../../../src/cli/command';
import { json, openApi, ref } from '../../../support/documents';
import { scratchFolder, writeFiles } from '../../../support/scratch';

const scratch = scratchFolder();
const outsideAnyProject = scratchFolder(tmpdir());
const paths = { '/': { get: { responses: { 200: json(ref('A')) } } } };
const documentOf = (type) => JSON.stringify(openApi({ A: { type, format: 'odd' } }, paths));

function run(...args) {
  const lines = [];
  const code = runCommand(['generate', ...args], {
    log: (line) => lines.push(line),
    error: (line) => lines.push(line),
  });
  return [code, lines.join('\n')];
}

test('--check writes nothing, and fails until the files are up to date', () => {
  const [input] = writeFiles(scratch, { 'checked/api.json': documentOf('string') });
  const schemas = join(scratch, 'checked/schemas.ts');
  expect(run(input, '--check')).toEqual([
    1,
    expect.stringContaining('schemas.ts is not up to date'),
  ]);
  expect(readdirSync(join(scratch, 'checked'))).toEqual(['api.json']);
  expect(run(input)).toEqual([
    0,
    expect.stringMatching(/api\.json:1: warning: .* \(#\/components\/schemas\/A\/format\)/),
  ]);

  writeFileSync(schemas, readFileSync(schemas, 'utf8').replaceAll('\n', '\r\n'));
  expect(run(input, '--check')[0]).toBe(0);
  writeFileSync(input, documentOf('integer'));
  expect(generate(input, { check: true }).outdated).toEqual([schemas]);
  expect([run(input)[0], run(input, '--check')[0]]).toEqual([0, 0]);
});

test('a file that is not marked needs --force, and then no other is written either', () => {
  const [input] = writeFiles(scratch, {
    'own/api.json': documentOf('string'),
    'own/operations.ts': 'export {};',
  });
  expect(run(input)).toEqual([1, expect.stringContaining('--force')]);
  expect(readdirSync(join(scratch, 'own'))).toEqual(['api.json', 'operations.ts']);
  expect(run(input, '--force')[0]).toBe(0);
});

test('where one file cannot be written, none is', () => {
  const [input] = writeFiles(scratch, { 'blocked/api.json': documentOf('string') });
  mkdirSync(join(scratch, 'blocked/operations.ts'));
  expect(run(input, '--force')[0]).toBe(1);
  expect(readdirSync(join(scratch, 'blocked'))).toEqual(['api.json', 'operations.ts']);
});

test.each([
  [{}, './schemas'],
  [{ 'package.json': '{ "type": "module" }' }, './schemas.js'],
  [
    { 'tsconfig.json': '{ "compilerOptions": { "allowImportingTsExtensions": true } }' },
    './schemas.ts',
  ],
])('beside %j, the import is of %s', (files, specifier) => {
  const [input] = writeFiles(join(scratch, specifier), {
    'api.json': documentOf('string'),
    ...files,
  });
  expect(generate(input, { dryRun: true }).files[1].text).toContain(`from '${specifier}';`);
});

test.each([
  ['module', './schemas.ts'],
  ['commonjs', './schemas'],
])('in a %s package with no tsconfig.json, the import is of %s', (type, specifier) => {
  const [input] = writeFiles(join(outsideAnyProject, type), {
    'api.json': documentOf('string'),
    'package.json': JSON.stringify({ type }),
  });
  expect(generate(input, { dryRun: true }).files[1].text).toContain(`from '${specifier}';`);
});

const ALLOWS = '{ "compilerOptions": { "rewriteRelativeImportExtensions": true } }';

test.each([
  ['{ "extends": "./base" }', 'ts'],
  ['{ "extends": ["./missing.json", "./base.json"] }', 'ts'],
  ['{ "extends": "shared-config" }', 'ts'],
  [
    '{ "extends": "./base", "compilerOptions": { "rewriteRelativeImportExtensions": false } }',
    'js',
  ],
  [
    '{ "compilerOptions": { "outDir": "a//b/*", "allowImportingTsExtensions": true, /* */ }, }',
    'ts',
  ],
  ['{ "compilerOptions": {\n// "allowImportingTsExtensions": true\n} }', 'js'],
  ['{ "extends": "./tsconfig.json" }', 'js'],
  ['{ broken', 'js'],
])('with the tsconfig.json %j, the import ends in .%s', (tsconfig, extension) => {
  const [input] = writeFiles(join(scratch, 'configured'), {
    'api.json': documentOf('string'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': tsconfig,
    'base.json': ALLOWS,
    'node_modules/shared-config/tsconfig.json': ALLOWS,
  });
  expect(generate(input, { dryRun: true }).files[1].text).toContain(`'./schemas.${extension}';`);
});

test('--rename is not for a document', () => {
  expect(run('api.json', '--rename', 'snake')).toEqual([
    1,
    expect.stringContaining('is for TypeScript'),
  ]);
});
