import { expectTypeOf } from 'expect-type';
import { fail, Struct, t, type Infer, type Input, type IssueCode, type Messages } from 'structgate';

class Prefs extends Struct({ theme: t.string(), digest: t.boolean().default(true) }) {}
class Account extends Struct({
  prefs: t.struct(Prefs).nullable(),
  box: t.object({ at: t.date() }),
  list: t.array(Prefs),
  either: t.union([Prefs, t.int()]),
  pair: t.object({ a: t.int() }).transform(({ a }) => ({ b: a })),
  parent: t.lazy<Account>(() => Account).optional(),
}) {}
class Patch extends Account.partial({ deep: true }).atLeastOne() {}

const patch = Patch.parse({});
expectTypeOf(patch.prefs?.digest).toEqualTypeOf<boolean | undefined>();
expectTypeOf(patch.toObject().prefs).toEqualTypeOf<
  { theme?: string; digest?: boolean } | null | undefined
>();
expectTypeOf(patch.box).toEqualTypeOf<{ readonly at?: Date } | undefined>();
expectTypeOf(patch.list).toEqualTypeOf<readonly Prefs[] | undefined>();
expectTypeOf(patch.either).toEqualTypeOf<Prefs | number | undefined>();
expectTypeOf(patch.pair).toEqualTypeOf<{ b: number } | undefined>();
expectTypeOf(patch.parent?.parent?.box).toEqualTypeOf<{ readonly at?: Date } | undefined>();
export const input: Input<typeof Patch> = { prefs: {}, box: { at: '2025-01-01' } };
// @ts-expect-error a list is replaced whole
export const wrong: Input<typeof Patch> = { list: [{}] };
// @ts-expect-error no such field
Prefs.exactlyOne(['theme', 'other']);

class Person extends Struct({ name: t.string() }) {
  readonly #greeting = 'Hi';
  greet(): string {
    return this.#greeting;
  }
}
class Admin extends Person.extend({ level: t.int() }, { inherit: true }) {
  override greet(): string {
    return `${super.greet()} ${this.level}`;
  }
}
const admin = new Admin({ name: 'a', level: 1 });
expectTypeOf(admin.with({ level: 2 })).toExtend<Person>();
expectTypeOf(admin.toObject()).toEqualTypeOf<{ name: string; level: number }>();
expectTypeOf(Person.extend({}).parse({})).not.toHaveProperty('greet');

declare module 'structgate' {
  interface Codes {
    taken: true;
  }
}
expectTypeOf<'taken'>().toExtend<IssueCode>();
export const messages: Messages = { taken: 'ist vergeben' };
t.string()
  .min(1, { code: 'taken' })
  .checkAsync(() => Promise.resolve(fail({ code: 'taken', path: [0] })));
// @ts-expect-error a code that is not in Codes
t.string().min(1, { code: 'tkaen' });

export const Event = t.union([Prefs], { otherwise: Person });
expectTypeOf<Infer<typeof Event>>().toEqualTypeOf<Prefs | Person>();
