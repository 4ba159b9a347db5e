import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { generate } from 'structgate/generate';
import { runCommand } from '../../src/cli/command';
import { issuesOf } from '../support/issues';
import { scratchFolder, typeErrors, writeFiles } from '../support/scratch';

const scratch = scratchFolder();
const fixture = (name) => join(__dirname, 'fixtures', name);

function run(...args) {
  const lines = [];
  const code = runCommand(args, {
    log: (line) => lines.push(line),
    error: (line) => lines.push(line),
  });
  return { code, output: lines.join('\n') };
}

describe('a folder of types', () => {
  const out = join(scratch, 'shop');
  const report = generate(fixture('shop'), { out });
  const load = (name) => jest.requireActual(join(out, `${name}.struct.ts`));

  test('becomes files that compile', () => {
    expect(report.errors).toEqual([]);
    expect(report.files.map(({ path }) => relative(out, path))).toEqual([
      'order.struct.ts',
      join('people', 'user.struct.ts'),
      'tree.struct.ts',
    ]);
    expect(typeErrors(report.files.map(({ path }) => path))).toEqual([]);
  });

  test('reads as if written by hand', () => {
    expect(report.files[1].text).toContain(
      'export class Robot extends Entity.extend({\n  serial: t.bigint(),\n}) {}',
    );
    expect(report.files[1].text).toContain(
      "export const Role = t.enum(['viewer', 'editor', 'admin']);",
    );
  });

  test('checks what the types say, across files that import each other', () => {
    const { User } = load('people/user');
    const order = {
      lines: [{ sku: 1, quantity: 1 }],
      position: [1, 2],
      notes: [],
      prices: { a: 1 },
      flags: { gift: true },
      byDay: { x: '' },
      payment: { kind: 'card' },
      size: null,
      extra: 1,
    };
    const user = {
      uuid: 'x',
      createdAt: '2025-01-01T00:00Z',
      ownerEmail: 'x',
      emailSubject: 'x',
      backupEmails: [],
      homepageUrl: null,
      password: '',
      reportId: 'x',
      tier: 'Gold',
      orders: [order],
    };
    expect(issuesOf(User, user)).toEqual([
      'uuid format',
      'ownerEmail format',
      'tier enum',
      'orders.0.lines.0.sku type',
      'orders.0.notes too_small',
      'orders.0.flags.fragile required',
      'orders.0.byDay.x type',
      'orders.0.payment.last4 required',
    ]);
    expect(User.toJSONSchema()).toMatchObject({
      description: 'Someone who can sign in.',
      properties: {
        ownerEmail: { description: 'Where receipts go. It\'s never "shared".' },
        'x-legacy': { deprecated: true },
      },
    });
  });

  test('takes initial values as defaults, and leaves behaviour out', () => {
    expect({ ...load('order').Search.parse({ term: 'a' }) }).toEqual({
      page: 1,
      perPage: 20,
      timeout: 60_000,
      contactEmail: '',
      priority: 1,
      tags: [],
      seen: new Set(),
      since: expect.any(Date),
      note: null,
      term: 'a',
    });
  });

  test('follows recursion, generics and utility types', () => {
    const { CategoryPage, Expression, Json, Patch } = load('tree');
    expect(
      issuesOf(CategoryPage, {
        items: [{ name: 'a', children: [], featured: { name: 'b', children: [] } }],
      }),
    ).toEqual(['items.0.featured.rank required']);
    expect(
      issuesOf(Expression, { op: 'sum', terms: [{ op: 'sum', terms: [{ op: 'constant' }] }] }),
    ).toEqual(['terms.0.terms.0.value required']);
    expect([issuesOf(Json, { a: [null, 1] }), issuesOf(Patch, {})]).toEqual([[], []]);
  });

  test('lists its hints, which come from whole last words', () => {
    expect(report.hints.map(({ field, method }) => `${field} ${method}`)).toEqual([
      'Entity.uuid uuid',
      'User.ownerEmail email',
      'User.backupEmails email',
      'User.homepageUrl url',
      'User.password secret',
      'UserSummary.uuid uuid',
    ]);
  });
});

describe('the command', () => {
  const source = 'export interface Login { userEmail: string; curl: string }\n';

  test('names each type that it cannot express, with file and line, and writes the rest', () => {
    const { code, output } = run('generate', fixture('unsound'), '--dry-run');
    expect(code).toBe(1);
    expect(
      Array.from(
        output.matchAll(/jobs\.ts:(\d+): error: (\w+)/g),
        ([, line, name]) => `${name} ${line}`,
      ),
    ).toEqual(['Job 3', 'Box 10', 'Pending 15', 'Ticket 19', 'Queue 6']);
    expect(output).toContain('export class Sound');
    expect(readdirSync(fixture('unsound'))).toEqual(['jobs.ts']);
  });

  test('writes beside its input, and overwrites only with --force', () => {
    const [input] = writeFiles(scratch, { 'beside/login.ts': source });
    const written = () => readFileSync(join(scratch, 'beside/login.struct.ts'), 'utf8');
    expect(run('generate', input)).toEqual({
      code: 0,
      output: expect.stringContaining('Login.userEmail got email()'),
    });
    expect(run('generate', input, '--no-hints')).toEqual({
      code: 1,
      output: expect.stringContaining('--force'),
    });
    expect(written()).toMatch(/userEmail: t.string\(\).email\(\),\n {2}curl: t.string\(\),/);
    expect(
      run('generate', join(scratch, 'beside'), '--no-hints', '--rename', 'snake', '--force').code,
    ).toBe(0);
    expect(written()).toMatch(/userEmail: t.string\(\),.*rename: 'snake'/s);
    expect(readFileSync(input, 'utf8')).toBe(source);
  });

  test('follows imports out of its input, and keeps two types of one name apart', () => {
    const [input] = writeFiles(scratch, {
      'apart/api/a.ts': Buffer.from(
        "\ufeffimport type { Id as Other } from '../b.js';\r\nexport interface Id { of: Other }",
        'utf16le',
      ),
      'apart/b.ts': 'export type Id = string; export type Unused = symbol;',
    });
    const { files, errors } = generate(input, { out: join(scratch, 'apart-out') });
    expect(files[0].text).toContain("import { Id as Id2 } from '../b.struct.js';");
    expect([...errors, ...typeErrors(files.map(({ path }) => path))]).toEqual([]);
  });

  test.each([
    ["import type { Id } from './b.ts'; export type A = Id[];", false, 'b.struct.ts'],
    ["import type { Id } from './c.mts'; export type A = Id[];", false, 'c.struct.mts'],
    ["export type A = import('./b.ts').Id[];", false, 'b.struct.ts'],
    ["import type { Id } from './b'; export type A = Id[];", true, 'b.struct.ts'],
    ["import type { Id } from './b.js'; export type A = Id[];", true, 'b.struct.js'],
  ])('for %s, with allowImportingTsExtensions %s, imports %s', (source, isAllowed, name) => {
    const [input] = writeFiles(join(scratch, 'by-name'), {
      'a.ts': source,
      'b.ts': 'export interface Id { n: number }',
      'c.mts': 'export interface Id { n: number }',
      'tsconfig.json': JSON.stringify({
        compilerOptions: { allowImportingTsExtensions: isAllowed },
      }),
    });
    const { files, errors } = generate(input, { dryRun: true });
    expect(errors).toEqual([]);
    expect(files[0].text).toContain(`import { Id } from './${name}';`);
  });

  test.each([
    ['export interface A { b: Missing }', /x\.ts:1: error: A is left out: Missing cannot be found/],
    [
      'export interface A extends Missing { b: 1 }',
      /x\.ts:1: error: A is left out: Missing cannot be found/,
    ],
    [
      'export interface A {\n b: Partial<Missing> }',
      /x\.ts:2: error: A is left out: Missing cannot be found/,
    ],
    ['export interface A { b: symbol }', /no form in JSON/],
    ['export interface A {\n b: }', /x\.ts:2: error/],
    ['export const a = 1;', /exports no interface/],
  ])('fails for %j', (text, reason) => {
    const [input] = writeFiles(scratch, { 'failing/x.ts': text });
    expect(run('generate', input)).toEqual({ code: 1, output: expect.stringMatching(reason) });
    expect(existsSync(join(scratch, 'failing/x.struct.ts'))).toBe(false);
  });

  test.each([
    [['--help'], 0, /Usage: structgate generate/],
    [['--version'], 0, /^\d+\.\d+\.\d+$/],
    [[], 2, /expected the command/],
    [['generate', 'a', '--frce'], 2, /--frce/],
    [['generate', 'a', '--rename', 'shout'], 2, /rename/],
    [['generate', 'nowhere.ts'], 1, /does not exist/],
  ])('%j exits with %d', (args, code, output) => {
    expect(run(...args)).toEqual({ code, output: expect.stringMatching(output) });
  });
});
