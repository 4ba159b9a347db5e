import 'reflect-metadata';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { generate } from 'structgate/generate';
import ts from 'typescript';
import { scratchFolder, typeErrors, writeFiles } from '../../../support/scratch';

const scratch = scratchFolder();

/** Each is the only field of a class. */
const FIELDS = [
  '@v.IsString() x!: string',
  '@v.IsString() x?: string | null',
  '@v.IsOptional() @v.IsString() x?: string',
  "@v.IsOptional() @v.MinLength(2) x: string = 'ab'",
  "@v.IsString() @v.IsNotEmpty() x = ''",
  "@v.MinLength(12, { message: 'is weak' }) @v.MaxLength(LIMIT) x!: string",
  '@v.Length(2, 3) x!: string',
  "@v.Matches(/^[a-c'/]+$/i) x!: string",
  "@v.Matches('^a') x!: string",
  "@v.Contains('b') @v.NotContains('c') x!: string",
  '@v.IsEmail() x!: string',
  '@v.IsUUID() x!: string',
  "@v.IsUUID('4') x!: string",
  '@v.IsIP(4) x!: string',
  '@v.IsIP() x!: string',
  '@v.IsFQDN() x!: string',
  '@v.IsUrl({ require_protocol: true }) x!: string',
  '@v.IsDateString() x!: string',
  ...[
    'NumberString',
    'BooleanString',
    'Base64',
    'Alpha',
    'Alphanumeric',
    'MongoId',
    'HexColor',
    'Lowercase',
    'Uppercase',
  ].map((name) => `@v.Is${name}() x!: string`),
  '@v.IsInt() @v.Min(1) @v.Max(10) x!: number',
  '@v.IsNumber({ maxDecimalPlaces: 1 }) @v.IsPositive() x!: number',
  '@v.IsNegative() x!: number',
  '@v.IsInt() @v.IsDivisibleBy(2) x!: number',
  '@v.IsInt() x!: any',
  '@v.IsNotEmpty() x!: any',
  '@v.IsNumberString() x!: number',
  '@v.IsBoolean() x!: boolean',
  '@v.IsEnum(Role) x!: Role',
  '@v.IsEnum(Role) @v.IsNotEmpty() x!: string',
  '@v.IsIn(NAMES) x!: string',
  '@v.IsString() @v.IsNotEmpty() @v.IsIn(NAMES) x!: string',
  "@v.IsString() @v.IsNotIn(['a']) @v.NotEquals('ab') x!: string",
  '@v.Equals(true) x!: boolean',
  '@v.IsArray() @v.ArrayNotEmpty() @v.ArrayMaxSize(2) @v.ArrayUnique() @v.IsString({ each: true }) x!: string[]',
  '@v.IsArray() @v.IsInt({ each: true }) @v.Min(1, { each: true }) x!: number[]',
  '@v.IsArray() @v.IsEnum(Role, { each: true }) x!: Role[]',
  '@v.IsObject() @v.ValidateNested() @Type(() => Address) x!: Address',
  '@v.IsArray() @v.ValidateNested({ each: true }) @Type(() => Address) x!: Address[]',
  "@v.MinLength(2) @Transform(({ value }) => typeof value === 'string' ? value.trim().toLowerCase() : value) x!: string",
];

const UUIDS = [
  '4d1f2c3a-1b2c-4d3e-8f4a-5b6c7d8e9f0a',
  '4d1f2c3a-1b2c-1d3e-8f4a-5b6c7d8e9f0a',
  '4d1f2c3a-1b2c-4d3e-0f4a-5b6c7d8e9f0a',
  '00000000-0000-0000-0000-000000000000',
];
const INPUTS = [
  ...[undefined, null, true, false, 0, 1, 2, 11, -1, 1.5, 1.25, {}, { zip: '12345' }, { zip: '1' }],
  ...[
    '',
    ' ',
    'a',
    'ab',
    'ABC',
    ' A ',
    ' AB ',
    "a'/",
    'admin',
    '12',
    '-1.5',
    'true',
    'aGk=',
    '#fff',
    'long enough to pass',
    'far too long to pass, by any count',
  ],
  ...[
    'ada@example.com',
    'zoë@example.com',
    'ada@localhost',
    '10.0.0.1',
    '::1',
    'example.com',
    'http://localhost/a.b',
    'https://example.com/a',
    'a'.repeat(24),
    '2025-01-02T03:04:05Z',
    '2025-01-02',
    ...UUIDS,
  ],
  ...[
    [],
    ['a'],
    ['a', 'a'],
    ['a', 'b', 'c'],
    ['admin'],
    [1],
    [0],
    [{ zip: '12345' }],
    [{ zip: '1' }],
  ],
];

const SOURCE = `
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { IsInt as Whole } from 'class-validator';

const LIMIT = 20;
const NAMES = ['a', 'ab'] as const;
export enum Role { Admin = 'admin', Guest = 'guest' }
export class Address { @v.Length(5, 5) zip!: string }
${FIELDS.map((field, index) => `export class Case${index} { ${field} }`).join('\n')}

export class Account {
  @Expose({ name: 'full_name' }) @v.IsString() name!: string;
  @Exclude() isAdmin!: boolean;
  @Exclude({ toPlainOnly: true }) @v.MinLength(2, { message: 'is weak' }) pin!: string;
  @Type(() => Number) @Whole() page = 1;
}
export class Guest extends Account { @Exclude() declare pin: string }
export class Member extends Account { @v.IsOptional() declare pin: string }

export type AccountPatch = Partial<Account>;

@Exclude()
export class Closed { @Expose() shown!: string; hidden!: string }

export class Beyond {
  @v.IsCreditCard() card!: string;
  @v.MinLength(3, { groups: ['create'] }) name!: string;
  @v.IsString() @Transform(({ value }) => String(value)) code!: string;
  @v.IsUrl() home!: string;
  @v.IsString({ each: true }) tags!: string | string[];
  role!: string;
}`;

const { outputText } = ts.transpileModule(SOURCE, {
  compilerOptions: {
    experimentalDecorators: true,
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2020,
  },
});
const [input, compiled] = writeFiles(scratch, { 'dto.ts': SOURCE, 'compiled.js': outputText });
const report = generate(input);
const [classes, structs] = [compiled, report.files[0].path].map((path) => jest.requireActual(path));

test('the structs compile', () => {
  expect(typeErrors([report.files[0].path])).toEqual([]);
});

test.each(FIELDS.map((field, index) => [field, `Case${index}`]))(
  "%s gets class-validator's verdicts",
  (_, name) => {
    const bodies = INPUTS.map((x) => (x === undefined ? {} : { x }));
    const theirs = bodies.filter(
      (body) => validateSync(plainToInstance(classes[name], body)).length === 0,
    );
    expect(theirs).not.toEqual([]);
    expect(bodies.filter((body) => structs[name].safeParse(body).ok)).toEqual(theirs);
  },
);

test('an excluded field is no input, and the other wishes of class-transformer hold', () => {
  const account = structs.Account.parse({ full_name: 'Ada', isAdmin: true, pin: '12', page: '2' });
  expect({ ...account }).toEqual({ name: 'Ada', pin: '12', page: 2 });
  expect(account.toJSON()).toEqual({ full_name: 'Ada', page: 2 });
  expect(() => account.with({ pin: '1' })).toThrow('is weak');
  expect(Object.keys(structs.Closed.fields)).toEqual(['shown']);
});

test('a subclass may exclude a field, or make it optional and keep its checks', () => {
  expect(Object.keys(structs.Guest.fields).sort()).toEqual(['name', 'page']);
  expect([undefined, '1'].map((pin) => structs.Member.safeParse({ name: '', pin }).ok)).toEqual([
    true,
    false,
  ]);
});

test('a partial type keeps the checks, and needs no field', () => {
  expect([{}, { pin: '1' }].map((body) => structs.AccountPatch.safeParse(body).ok)).toEqual([
    true,
    false,
  ]);
});

test('each decorator that is lost or changed is reported', () => {
  expect(report.errors.map(({ message }) => message)).toEqual(
    ['@IsCreditCard on card', '@MinLength on name', '@Transform on code', '@IsString on tags'].map(
      (use) => `${use} cannot be translated, and is left out`,
    ),
  );
  expect(report.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^@IsDateString on x now takes only/),
    '@IsUrl on home now needs a protocol',
    expect.stringMatching(/^role has no validator/),
  ]);
});
