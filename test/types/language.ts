import { expectTypeOf } from 'expect-type';
import { encode, fail, Struct, t } from 'structgate';
import type { Brand, Data, Fields, Infer, Input, Schema, StandardSchema } from 'structgate';
import { z } from 'zod';

// Brands
export const Isbn = t.string().length(13).brand<'Isbn'>();
type Isbn = Infer<typeof Isbn>;
type Pages = number & { readonly unit: 'pages' };

class Book extends Struct({
  isbn: Isbn,
  sequel: Isbn.nullable().optional(),
  pages: t.int().transform((count) => count as Pages),
  ranks: t.array(t.int()).brand<'Ranks'>(),
}) {}

expectTypeOf<Isbn>().toEqualTypeOf<string & Brand<'Isbn'>>();
expectTypeOf<Input<typeof Isbn>>().toEqualTypeOf<string>();
expectTypeOf<Data<Book>>().toEqualTypeOf<{
  isbn: Isbn;
  sequel?: Isbn | null;
  pages: Pages;
  ranks: number[] & Brand<'Ranks'>;
}>();
encode(Book.pick('isbn', 'ranks'), { isbn: 'a plain row', ranks: [1] });
// @ts-expect-error only parsing gives a brand
export const unchecked: Isbn = '1';

// required
const subtitle = t.string().nullable().optional();
expectTypeOf(subtitle.required().max(9).parse('')).toEqualTypeOf<string | null>();

// transform and pipe
const year = t.string().transform((text) => (text ? Number(text) : fail()));
expectTypeOf<Infer<typeof year>>().toEqualTypeOf<number>();
export const words = <S extends Schema>(item: S) =>
  t
    .string()
    .transform((text) => text.split(' '))
    .pipe(t.array(item));
const Shelf = t.object({ books: words(Isbn), code: t.string().pipe(t.string().secret()) });
expectTypeOf(Shelf.parse({}).books).toEqualTypeOf<readonly Isbn[]>();
expectTypeOf<Input<typeof Shelf>['books']>().toEqualTypeOf<string>();
encode(Shelf, { books: ['1'] });
// @ts-expect-error a row has the output
encode(Shelf, { books: '1' });

// missingIf and fallback
year.missingIf('', null).fallback(2000);
year.optional().fallback(() => undefined);
// @ts-expect-error a fallback is output
year.fallback('2000');
// @ts-expect-error the field is required
year.fallback(undefined);
// @ts-expect-error it takes single values
year.missingIf([]);

// Derived objects
const Author = t.object({ id: t.int(), name: t.string(), home: t.object({ city: t.string() }) });
export const withId = <F extends Fields>(fields: F) => t.object(fields).extend({ id: t.int() });
expectTypeOf(Author.optional().pick('id').parse({})).toEqualTypeOf<
  { readonly id: number } | undefined
>();
expectTypeOf(Author.omit('id', 'name').partial({ deep: true }).parse({})).toEqualTypeOf<{
  readonly home?: { readonly city?: string };
}>();
expectTypeOf(withId({}).parse({})).toEqualTypeOf<{ readonly id: number }>();
// @ts-expect-error there is no such field
Author.omit('age');
// @ts-expect-error a list has no fields
t.array(Author).partial();

// t.from
export const listOf = <S extends StandardSchema>(schema: S) => t.array(t.from(schema));
export const Loan = t.object({
  mail: t.from(z.email()),
  note: t.from(z.string().optional()),
  days: t.from(z.int().default(14)),
});
expectTypeOf<Infer<typeof Loan>>().toEqualTypeOf<{
  readonly mail: string;
  readonly note?: string;
  readonly days: number;
}>();
export const loan: Input<typeof Loan> = { mail: 'a@b.de' };
encode({ size: t.from(z.string().transform(Number)) }, { size: '1' });
// @ts-expect-error it is no Standard Schema
t.from(String);
