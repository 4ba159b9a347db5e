import { DefinitionError, encode, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

const Lookup = Struct({
  id: t.int().nullable().optional(),
  slug: t.string().alias('s').default('home'),
  page: t.int().optional(),
});
const KEYS = ['id', 'slug'];

test('extend with inherit keeps methods, private fields and instanceof', () => {
  class Person extends Struct({ name: t.string() }) {
    readonly #greeting = 'Hi';
    greet() {
      return `${this.#greeting} ${this.name}`;
    }
  }
  class Admin extends Person.extend({ level: t.int() }, { inherit: true }) {}
  const admin = Admin.parse({ name: 'a', level: 1 }).with({ level: 2 });
  expect([admin instanceof Person, admin.greet(), admin.toJSON()]).toEqual([
    true,
    'Hi a',
    { name: 'a', level: 2 },
  ]);
  expect(issuesOf(Admin, new Person({ name: 'a' }))).toEqual(['level required']);
  expect(encode(Struct({ by: Person }), Struct({ by: Person }).parse({ by: admin }))).toBe(
    '{"by":{"name":"a"}}',
  );
  expect(() => Person.extend({ greet: t.int() }, { inherit: true })).toThrow(/named like a method/);
});

test.each([
  () => Lookup.atLeastOne('id'),
  () => Lookup.exactlyOne(['nope']),
  () => Lookup.atMostOne([]),
  () => Lookup.atLeastOne(KEYS, { code: 5 }),
  () => Lookup.check(KEYS, () => true, { always: 'yes' }),
  () => Lookup.partial({ depth: 2 }),
  () => Lookup.extend({}, { inherit: 'yes' }),
  () => Struct({ id: t.int() }, { ignore: ['id'] }),
  () => Struct({}, { ignore: 'id' }),
  () => Struct({ mail: t.string().email({ unicode: 'yes' }) }),
])('a wrong argument is a mistake (%#)', (define) => {
  expect(define).toThrow(DefinitionError);
});
