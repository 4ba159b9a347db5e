import fc from 'fast-check';
import qs from 'qs';
import { t } from 'structgate';
import { checkSources } from '../../src/core/request/check';
import { queryInput } from '../../src/core/request/inputs';
import { RejectionError } from '../../src/core/request/problem';
import { guardedSource } from '../../src/core/request/sources';
import { Run } from '../../src/core/model/run';
import { parsePairs } from '../../src/core/text/urlencoded';
import { TEXT } from '../support/issues';
import { holds, holdsAsync } from '../support/properties';

async function readQuery(schema, text) {
  const source = guardedSource('query', schema);
  const run = new Run();
  const { query } = await checkSources(
    [source],
    [queryInput(text, source, { maxParameters: 1000, maxDepth: 64 })],
    { strict: true },
    run,
  );
  return run.issueCount > 0 ? run.issues(undefined) : query;
}

const text = fc.string({ unit: 'grapheme', maxLength: 8 });
const soup = (...pieces) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 25, size: 'max' });
const querySoup = soup(
  'a',
  'b',
  '=',
  '&',
  '[',
  ']',
  '[]',
  '[0]',
  '[99]',
  '%',
  '%5B',
  '%E9',
  '%C3%A9',
  '%u00e9',
  '+',
  '__proto__',
  '[__proto__]',
  'constructor',
  '[prototype]',
  '[length]',
);

describe('queries', () => {
  test('what URLSearchParams writes is read back', () => {
    holds(
      fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
        expect(parsePairs(new URLSearchParams(pairs).toString(), 1000)).toEqual(pairs);
      }),
    );
  });

  test('any text gives a DTO, issues or a stated refusal, and touches no prototype', () => {
    const snapshot = () =>
      [Object, Array, Function, String].flatMap((owner) =>
        [owner, owner.prototype].map(Reflect.ownKeys),
      );
    const before = snapshot();
    const schemas = fc.constantFrom(t.unknown(), t.record(t.string(), t.array(t.string())), {
      a: t.array(t.object({ b: t.boolean() })),
      b: t.string().optional(),
    });
    return holdsAsync(
      fc.asyncProperty(schemas, querySoup, async (schema, query) => {
        const outcome = await readQuery(schema, query).catch((error: unknown) => {
          expect(error).toBeInstanceOf(RejectionError);
          return {};
        });
        expect([Object.prototype, Array.prototype]).toContain(Object.getPrototypeOf(outcome));
        expect(() => structuredClone(outcome)).not.toThrow();
        expect(snapshot()).toEqual(before);
      }),
      2000,
    );
  });

  test.each(['indices', 'brackets', 'repeat', 'comma'])(
    'what qs writes as %s is read back',
    (arrayFormat) => {
      const isComma = arrayFormat === 'comma';
      const listOf = (item) => (isComma ? t.array(item).csv() : t.array(item));
      const some = (item) => fc.array(item, { minLength: 1, maxLength: 30 });
      const item = text.filter(
        (value) => value !== '' && !(isComma && (value.includes(',') || value !== value.trim())),
      );
      const schema = {
        name: t.string(),
        tags: listOf(t.string()),
        deep: t.object({
          ids: listOf(t.int()),
          on: t.boolean(),
          at: t.datetime(),
          byId: t.record(t.int(), t.number()),
        }),
        rows: t.array(t.object({ id: t.int(), tags: listOf(t.string()) })).optional(),
      };
      const values = fc.record({
        name: text,
        tags: some(item),
        deep: fc.record({
          ids: some(fc.maxSafeInteger()),
          on: fc.boolean(),
          at: fc.date({
            min: new Date('0000-01-01'),
            max: new Date('9999-12-31'),
            noInvalidDate: true,
          }),
          byId: fc.dictionary(
            fc.nat().map(String),
            fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
            { minKeys: 1 },
          ),
        }),
        // Only indexes say where a row ends.
        ...(arrayFormat === 'indices' && {
          rows: some(fc.record({ id: fc.nat(), tags: some(item) })),
        }),
      });
      return holdsAsync(
        fc.asyncProperty(values, fc.constantFrom('RFC1738', 'RFC3986'), async (value, format) => {
          expect(await readQuery(schema, qs.stringify(value, { arrayFormat, format }))).toEqual(
            value,
          );
        }),
        150,
      );
    },
  );
});

describe('numbers', () => {
  test('the text of a number reads as that number', () => {
    holds(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(t.number().parse(String(value), TEXT)).toBe(value + 0);
      }),
    );
  });

  test('whatever is read agrees with the language', () => {
    holds(
      fc.property(
        soup('0', '1', '9', '.', ',', '-', '+', 'e', 'x', ' ').map((sent) => sent.slice(0, 5)),
        (sent) => {
          for (const type of [t.int(), t.number(), t.bigint(), t.decimal(9, 4)]) {
            const result = type.safeParse(sent, TEXT);
            expect(!result.ok || Number(result.value) === Number(sent)).toBe(true);
          }
        },
      ),
      3000,
    );
  });

  test('cents are multiples of 0.01, and keep their digits as decimals', () => {
    holds(
      fc.property(fc.integer(), (cents) => {
        const price = Number(`${cents}e-2`);
        expect(t.number().multipleOf(0.01).safeParse(price).ok).toBe(true);
        expect(t.number().multipleOf(0.05).safeParse(price).ok).toBe(cents % 5 === 0);
        expect(t.decimal(12, 2).parse(price)).toBe(String(price));
      }),
    );
  });
});

describe('dates', () => {
  const two = (max) => fc.nat(max).map((n) => String(n).padStart(2, '0'));
  const day = fc
    .tuple(two(99), two(99), two(13), two(32))
    .map(([century, year, month, date]) => `${century}${year}-${month}-${date}`);

  test('a day is read exactly when it exists', () => {
    holds(
      fc.property(day, (sent) => {
        const exists = JSON.stringify(new Date(sent)).startsWith(`"${sent}`);
        expect(t.date().safeParse(sent).value).toEqual(exists ? new Date(sent) : undefined);
        expect(
          t.date({ format: 'dd.MM.yyyy' }).safeParse(sent.split('-').reverse().join('.')).ok,
        ).toBe(exists);
      }),
      3000,
    );
  });

  test("a time with any offset agrees with the language's Date, also through an unescaped query", () => {
    const local = fc.date({
      min: new Date('0001-01-01'),
      max: new Date('9998-01-01'),
      noInvalidDate: true,
    });
    return holdsAsync(
      fc.asyncProperty(
        local,
        fc.constantFrom('+', '-'),
        two(23),
        two(59),
        async (date, sign, hours, minutes) => {
          const sent = date.toISOString().replace('Z', `${sign}${hours}:${minutes}`);
          expect(await readQuery({ at: t.datetime() }, `at=${sent}`)).toEqual({
            at: new Date(sent),
          });
        },
      ),
    );
  });

  test('any text gives a valid Date or an issue', () => {
    holds(
      fc.property(
        day,
        soup('T', ' ', '12:00', ':', '00', '61', '.', '5', 'Z', '+', '-').map((rest) =>
          rest.slice(0, 12),
        ),
        (start, rest) => {
          const result = t.datetime().safeParse(start + rest, TEXT);
          expect(
            result.ok
              ? Number.isFinite(result.value.getTime())
              : result.issues[0].code === 'format',
          ).toBe(true);
        },
      ),
      3000,
    );
  });
});
