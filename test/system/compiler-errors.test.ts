import ts from 'typescript';
import { packageTypeErrors, scratchFolder, writeFiles } from '../support/scratch';

const HEAD = `import { reply, Struct, t, type Schema } from 'structgate';
import { loader, validate } from 'structgate/express';
import * as koa from 'structgate/koa';

class User extends Struct({ id: t.int(), email: t.string(), name: t.string() }) {}
const Page = <S extends Schema>(item: S) => t.object({ items: t.array(item), total: t.int() });
const user = loader({ params: { id: t.int() } }, ({ params }) => ({ id: params.id }));
const [onExpress, onKoa, paged] = [
  validate({}, { responses: { 200: User, 404: null } }),
  koa.validate({}, { responses: { 200: User, 404: null } }),
  validate({}, { responses: { 200: Page(User) } }),
] as const;
`;

const WRONG_ID = "{ id: '1', email: '', name: '' }";
const NOT_A_NUMBER = /'id' are incompatible.\s+Type 'string' is not assignable to type 'number'.$/;

const MISTAKES = [
  ...['onExpress', 'onKoa'].flatMap((guard) => [
    [`${guard}.handle(async () => (${WRONG_ID}))`, NOT_A_NUMBER, 900],
    [
      `${guard}.handle(async () => ({ id: 1, email: '' }))`,
      /Property 'name' is missing[^\n]*$/,
      900,
    ],
    [`${guard}.handle(async () => reply(409))`, /Type '409' is not assignable[^\n]*$/, 900],
  ]),
  ['validate({ context: user })', /is not assignable to type 'never'/, 150],
  ['validate({ body: user })', /Loader</, 350],
  ['validate({ user, qeury: { n: t.int() } })', /is not assignable to type 'never'/, 150],
  ['validate({ user }).handle(({ post }) => post)', /Property 'post' does not exist/, 200],
  ['validate({ user }).handle(({ user }) => user.name)', /on type '{ id: number; }'.$/, 100],
  ['koa.validate({ path: loader({}, (_, req) => req.path) })', /Loader</, 1100],
  // What a user of Zod would type.
  ['t.string().refine(Boolean)', /Property 'refine' does not exist/, 150],
  ['t.int().catch(1)', /Property 'catch' does not exist/, 150],
  ['t.string().nullish()', /Property 'nullish' does not exist/, 150],
  ['t.discriminatedUnion([])', /Property 'discriminatedUnion' does not exist/, 250],
  [
    't.object({ a: t.int() }).pick({ a: true })',
    /is not assignable to parameter of type '"a"'/,
    150,
  ],
  ['t.string().pipe(Number)', /Property '.?.?~types.?.?' is missing/, 300],
  ['t.string().pick()', /'this' context of type 'StringType'/, 200],
  [`onExpress.handle(async () => { return ${WRONG_ID}; })`, NOT_A_NUMBER, 1100],
  [`paged.handle(async () => ({ items: [${WRONG_ID}], total: 1 }))`, NOT_A_NUMBER, 2100],
];

const scratch = scratchFolder();
const lines = [
  ...MISTAKES.map(([line]) => line),
  'User.optional()',
  "class Own extends Struct({}) { static optional = true; static nullable(): string { return ''; } }",
];
const files = writeFiles(
  scratch,
  Object.fromEntries(lines.map((line, index) => [`${index}.ts`, HEAD + line])),
);

let errors;
beforeAll(() => (errors = packageTypeErrors(ts, files, { noImplicitOverride: true })), 120_000);

const errorsIn = (file) =>
  errors
    .filter((error) => error.startsWith(`${file}: `))
    .map((error) => error.slice(file.length + 2));

test.each(MISTAKES.map((mistake, index) => [...mistake, files[index]]))(
  '%s gives one error that ends in %s, of at most %i characters',
  (_line, cause, most, file) => {
    expect(errorsIn(file)).toEqual([expect.stringMatching(cause)]);
    expect(errorsIn(file)[0].length).toBeLessThanOrEqual(most);
  },
);

test('optional() on a struct points to t.struct', () => {
  expect(errorsIn(files.at(-2)).join()).toContain('t.struct(YourStruct).optional()');
});

test('a struct may still have a member of that name, with no override', () => {
  expect(errorsIn(files.at(-1))).toEqual([]);
});
