import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { expectTypeOf } from 'expect-type';
import { Struct, t, type Infer, type Input, type UploadedFile } from 'structgate';

enum Color {
  Red,
  Green,
}

// Scalars
expectTypeOf(t.string().min(1).optional().trim().parse('')).toEqualTypeOf<string | undefined>();
expectTypeOf(t.int().nullable().min(1).parse(0)).toEqualTypeOf<number | null>();
expectTypeOf(t.int().optional().default(1).parse(0)).toEqualTypeOf<number>();
expectTypeOf(t.bigint().parse(0)).toEqualTypeOf<bigint>();
expectTypeOf(t.decimal(4, 2).parse(0)).toEqualTypeOf<string>();
expectTypeOf(t.literal(null).parse(0)).toEqualTypeOf<null>();
expectTypeOf(t.enum(['a', 2]).parse(0)).toEqualTypeOf<'a' | 2>();
expectTypeOf(t.enum(Color).parse(0)).toEqualTypeOf<Color>();
expectTypeOf(t.enum(Color).optional().byName().parse(0)).toEqualTypeOf<Color | undefined>();
expectTypeOf(t.datetime().parse(0)).toEqualTypeOf<Date>();
expectTypeOf(t.unknown().parse(0)).toBeUnknown();
expectTypeOf(t.file().parse(0)).toEqualTypeOf<UploadedFile>();
expectTypeOf(t.file().parse(0).buffer).toExtend<Buffer | undefined>();
expectTypeOf(t.instanceOf(URL).parse(0)).toEqualTypeOf<URL>();
expectTypeOf(
  t.custom({ parse: (input) => (input ? 1 + 1 : undefined) }).parse(0),
).toEqualTypeOf<number>();

// Inputs
export const moment = t.datetime({ unix: 'seconds' });
export const length = t
  .string()
  .nullable()
  .transform((text) => text.length)
  .default(0);
expectTypeOf<Input<typeof moment>>().toEqualTypeOf<Date | number>();
expectTypeOf<Input<typeof length>>().toEqualTypeOf<string | null | undefined>();
expectTypeOf<Infer<typeof length>>().toEqualTypeOf<number | null>();

// Containers
expectTypeOf(t.array(t.int().nullable()).parse(0)).toEqualTypeOf<readonly (number | null)[]>();
expectTypeOf(t.tuple([t.int(), t.string()]).parse(0)).toEqualTypeOf<readonly [number, string]>();
expectTypeOf(t.set(t.date()).parse(0)).toEqualTypeOf<ReadonlySet<Date>>();
expectTypeOf(t.map(t.int(), t.string()).parse(0)).toEqualTypeOf<ReadonlyMap<number, string>>();
expectTypeOf(t.record(t.string(), t.int()).parse(0)).toEqualTypeOf<
  Readonly<Record<string, number>>
>();
expectTypeOf(t.record(t.enum(['a']), t.int()).parse(0)).toEqualTypeOf<{ readonly a?: number }>();
expectTypeOf(t.union([t.int(), t.string().nullable()]).parse(0)).toEqualTypeOf<
  number | string | null
>();
expectTypeOf(t.json(t.object({ a: t.int() })).parse(0)).toEqualTypeOf<{ readonly a: number }>();
expectTypeOf(t.object({}, { rest: t.int() }).parse(0).other).toEqualTypeOf<number | undefined>();

// Structs
class User extends Struct({
  name: t.string(),
  age: t.int().nullable().default(null),
  nick: t.string().optional(),
  born: t.date(),
}) {
  get initial(): string {
    return this.name.charAt(0);
  }
}
class Team extends Struct({
  lead: User,
  members: t.array(User),
  deputy: t.struct(User).optional(),
}) {}

const user = new User({ name: 'a', born: '2000-01-01' });
expectTypeOf(User.parse(0)).toEqualTypeOf<User>();
expectTypeOf(User.parseAsync(0)).toEqualTypeOf<Promise<User>>();
expectTypeOf<Infer<typeof User>>().toEqualTypeOf<User>();
expectTypeOf<Input<typeof User>>().toEqualTypeOf<{
  readonly name: string;
  readonly born: Date | string;
  readonly age?: number | null | undefined;
  readonly nick?: string | undefined;
}>();
expectTypeOf(user.with({ age: 1 })).toEqualTypeOf<User>();
expectTypeOf(user.toObject()).toEqualTypeOf<{
  name: string;
  age: number | null;
  born: Date;
  nick?: string;
}>();
expectTypeOf(
  new Team({ lead: user, members: [{ name: 'b', born: new Date() }] }).lead,
).toEqualTypeOf<User>();
expectTypeOf(Team.parse(0).deputy).toEqualTypeOf<User | undefined>();
expectTypeOf(Team.parse(0).toObject().members).toEqualTypeOf<
  { name: string; age: number | null; born: Date; nick?: string }[]
>();
expectTypeOf(User.partial().parse(0).age).toEqualTypeOf<number | null | undefined>();
expectTypeOf(User.extend({ name: t.int() }).parse(0).name).toEqualTypeOf<number>();
expectTypeOf(User.pick('name').parse(0).toObject()).toEqualTypeOf<{ name: string }>();
expectTypeOf(User.omit('name').parse(0)).not.toHaveProperty('name');
expectTypeOf(User.extend({}).parse(0)).not.toHaveProperty('initial');
expectTypeOf(User.fields.name.min(1).parse(0)).toBeString();

const Checked = User.check(['name', 'nick'], (values) => {
  expectTypeOf(values).toEqualTypeOf<{ readonly name: string; readonly nick?: string }>();
  return true;
});
expectTypeOf(Checked.parse(0).initial).toBeString();

const result = User.safeParse(0);
if (result.ok) expectTypeOf(result.value).toEqualTypeOf<User>();
else expectTypeOf(result.issues[0]?.message).toEqualTypeOf<string | undefined>();

class Open extends Struct({ id: t.int() }, { rest: t.string() }) {
  describe(): string {
    return String(this.id);
  }
}
expectTypeOf(Open.parse(0).anything).toBeUnknown();

class Category extends Struct({ children: t.array(t.lazy<Category>(() => Category)) }) {}
expectTypeOf(Category.parse(0).children).toEqualTypeOf<readonly Category[]>();

// Standard Schema
expectTypeOf(User).toExtend<StandardSchemaV1>();
expectTypeOf(User).toExtend<StandardJSONSchemaV1>();
expectTypeOf(length).toExtend<StandardSchemaV1 & StandardJSONSchemaV1>();
expectTypeOf<StandardSchemaV1.InferOutput<typeof length>>().toEqualTypeOf<number | null>();
expectTypeOf<StandardSchemaV1.InferOutput<typeof User>['born']>().toEqualTypeOf<Date>();

// What must not compile
// @ts-expect-error a DTO is immutable
user.name = 'b';
// @ts-expect-error a required field is missing
new User({ name: 'a' });
// @ts-expect-error no such field
user.with({ nmae: 'a' });
// @ts-expect-error a default of the wrong type
t.int().default('1');
// @ts-expect-error null needs nullable()
t.int().default(null);
// @ts-expect-error a check is synchronous
t.int().check(() => Promise.resolve(true));
// @ts-expect-error a check must give a verdict
t.int().check(() => undefined);
// @ts-expect-error the type was not called
Struct({ name: t.string });
// @ts-expect-error no such field
User.pick('nmae');
// @ts-expect-error no such field
User.check(['name'], () => true, { at: 'nmae' });
// @ts-expect-error no such option
Struct({}, { strcit: true });
// @ts-expect-error a string has no gt
t.string().gt(1);

// t.null, and the counting rules of an object
{
  expectTypeOf(t.null().parse(null)).toEqualTypeOf<null>();
  const Contact = t.object({ email: t.string().optional(), phone: t.string().optional() });
  const counted = Contact.optional().exactlyOne(['email', 'phone'], { at: 'email' }).atMostOne();
  expectTypeOf(counted.parse({})).toEqualTypeOf<
    { readonly email?: string; readonly phone?: string } | undefined
  >();
  // @ts-expect-error it has no such key
  Contact.atLeastOne(['fax']);
  // @ts-expect-error only an object has keys to count
  t.string().atLeastOne();
}
