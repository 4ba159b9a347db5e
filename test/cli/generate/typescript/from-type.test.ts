import { join } from 'node:path';
import { generate } from 'structgate/generate';
import { runCommand } from '../../../../src/cli/command';
import { issuesOf } from '../../../support/issues';
import { scratchFolder, typeErrors, writeFiles } from '../../../support/scratch';

const scratch = scratchFolder();

const SOURCES = {
  'src/blocks.ts': `
    export interface Base { id?: string }
    export type Block = string | Group;
    export interface Group extends Base { items: Block[] }
    export interface Link { next: Link | Base | null; all?: (Link | Group)[] }
    export interface Thread { reply?: Thread & { depth: number } }`,
  'src/geo.ts': `
    export interface Leaf { id: string }
    export type Geo = Leaf | Coll;
    export interface Coll<G = Geo> { items: G[] }
    export interface Leaves { of: Coll<Leaf> }
    export type Alias = Leaf;
    interface Tree<T> { value: T; kids: Tree<T>[] }
    export type Counts = Tree<number>;
    export interface Headers { host: string; [name: \`x-\${string}\`]: string }
    export interface Holder { leaf?: Alias }`,
  'src/unions.ts': `
    export interface Small { a: string }
    export interface Big { a: string; b: number }
    export type Sized = Small | Big;
    export type Nested = { of: Small } | { of: Big };
    export type Listed = Small[] | Big[];
    export type Either = { left?: 1 } | { right?: 1 };`,
  'src/members.ts': `
    export interface Odd {
      v: {};
      no?: never;
      gone: undefined;
      empty: Record<string, never>;
      id: \`id.\${number}/\${string}-\${string}\`;
      equals: string;
      bytes: Buffer;
    }
    export interface Links { homeUrl: string; gitUrl: string; databaseUrl: string; redirectUrl: string }`,
  'src/theirs.d.ts': `
    export interface Theirs { homeUrl: string; password: string }
    export interface components {
      schemas: {
        'new-user': {
          /**
           * Format: email
           * @description Where receipts go
           */
          contact: string | null;
          /** Format: int32 */
          age: number;
          id: components['schemas']['Id'];
        };
        /** Format: uuid */
        Id: string;
      };
    }`,
  'src/entity.ts': `
    import { Column, Model } from 'orm';
    export class Product extends Model { @Column() name!: string }`,
  'node_modules/orm/index.d.ts': `
    export declare class Model { isNewRecord: boolean; hooks: () => void; save(): Promise<this> }
    export declare function Column(): PropertyDecorator;`,
};
writeFiles(scratch, SOURCES);
const report = generate(join(scratch, 'src'), { out: join(scratch, 'out') });
const structs = Object.assign({}, ...report.files.map(({ path }) => jest.requireActual(path)));
const roundTrip = (name, value) => JSON.parse(JSON.stringify(structs[name].parse(value)));

test('all is written, and compiles', () => {
  expect([...report.errors, ...typeErrors(report.files.map(({ path }) => path))]).toEqual([]);
});

test.each([
  ['Block', { id: 'a', items: ['b', { items: [] }] }],
  ['Link', { next: { next: { id: 'a' } }, all: [{ items: [] }] }],
  ['Thread', { reply: { depth: 1, reply: { depth: 2 } } }],
  ['Geo', { items: [{ id: 'a' }, { items: [] }] }],
  ['Counts', { value: 1, kids: [{ value: 2, kids: [] }] }],
  ['Headers', { host: 'a', 'x-id': 'b' }],
  ['Sized', { a: '', b: 1 }],
  ['Nested', { of: { a: '', b: 1 } }],
  ['Listed', [{ a: '', b: 1 }]],
  ['Product', { name: 'a' }],
])('%s keeps all of %j', (name, value) => {
  expect(roundTrip(name, value)).toEqual(value);
});

test('a generic with other arguments is not the one with its defaults', () => {
  expect(issuesOf(structs.Leaves, { of: { items: [{ items: [] }] } })).toEqual([
    'of.items.0.id required',
  ]);
});

test('an alias of a struct is that struct', () => {
  expect(structs.Alias).toBe(structs.Leaf);
  expect(structs.Holder.parse({ leaf: { id: '' } }).leaf).toBeInstanceOf(structs.Leaf);
});

test('a union that no order can save is reported, as is an unknown decorator', () => {
  expect(report.warnings.map(({ line, message }) => `${line} ${message}`)).toEqual([
    '3 @Column on name is not known, and is left out',
    '7 no order of this union keeps every key: an object may be read as an object',
  ]);
});

describe('odd members', () => {
  const odd = { v: { a: 1 }, empty: {}, id: 'id.-1.5/a-b-c', equals: 'x', bytes: 'aGk=' };

  test('are read and written whole', () => {
    expect(roundTrip('Odd', odd)).toEqual(odd);
    const { equalsValue, bytes } = structs.Odd.parse(odd);
    expect([equalsValue, bytes.toString()]).toEqual(['x', 'hi']);
  });

  test.each([
    [{ empty: { a: 1 } }, 'empty.a'],
    [{ id: 'idx1/a-b' }, 'id'],
    [{ id: 'id.a/a-b' }, 'id'],
    [{ id: 'id.1/ab' }, 'id'],
  ])('refuse %j', (change, path) => {
    expect(issuesOf(structs.Odd, { ...odd, ...change })).toEqual([
      expect.stringMatching(`^${path} `),
    ]);
  });
});

test('neither a declaration file nor a name that says otherwise gets a format hint', () => {
  expect(report.hints.map(({ field, method }) => `${field} ${method}`)).toEqual([
    'Links.homeUrl url',
    'Theirs.password secret',
  ]);
});

test("each of components['schemas'] is a type, with its formats as checks", () => {
  expect(issuesOf(structs.NewUser, { contact: 'a', age: 1.5, id: 'a' })).toEqual([
    'contact format',
    'age type',
    'id format',
  ]);
  expect(structs.NewUser.toJSONSchema().properties.contact.description).toBe('Where receipts go');
});

test('many hints are summarised, and listed on request', () => {
  const fields = Array.from({ length: 11 }, (_, index) => `user${index}Email: string`);
  const [input] = writeFiles(scratch, { 'many.ts': `export interface A { ${fields.join(';')} }` });
  const linesOf = (...flags) => {
    const lines = [];
    runCommand(['generate', input, '--dry-run', ...flags], { log: (line) => lines.push(line) });
    return lines.slice(1);
  };
  expect(linesOf()).toEqual(['11 hints: 11 email(). --list-hints lists them.']);
  expect(linesOf('--list-hints')).toHaveLength(11);
});
