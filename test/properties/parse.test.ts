import { inspect } from 'node:util';
import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import fc from 'fast-check';
import * as library from 'structgate';
import { hasEqualFields, isEqual } from '../../src/core/shape/equality';
import { ajvOf } from '../support/ajv';
import { everyObjectIn, plainLibrary, reveal } from '../support/copies';
import { engineJson } from '../support/engine-json';
import { holds } from '../support/properties';
import { cases } from './definitions';

const { Struct, t } = library;

const options = fc.record({
  strict: fc.boolean(),
  coerce: fc.boolean(),
  maxErrors: fc.constantFrom(1, 2, 100),
  maxDepth: fc.constantFrom(2, 64),
});

/** Spoils canonical input as clients do: other spellings, both at once, and text. */
function spoil(value, mode) {
  if (Array.isArray(value)) return value.map((item) => spoil(item, mode));
  if (typeof value !== 'object' || value === null) {
    return mode === 'text' ? String(value ?? '') : value;
  }
  const entries = Object.entries(value).map(([key, item]) => [key, spoil(item, mode)]);
  const renamed = entries.map(([key, item]) => [key.replace('_alias', ''), item]);
  return Object.fromEntries({ text: entries, renamed, both: [...entries, ...renamed] }[mode]);
}

test('generated code and the plain loops give the same value or the same issues', () => {
  const plain = plainLibrary();
  holds(
    fc.property(
      cases,
      options,
      fc.constantFrom('text', 'renamed', 'both'),
      ([model, inputs], chosen, mode) => {
        const [fast, slow] = [library, plain].map((lib) =>
          lib.t.object({ value: model.build(lib) }),
        );
        for (const value of [...inputs, ...spoil(inputs, mode)]) {
          expect(reveal(fast.safeParse({ value }, chosen))).toBe(
            reveal(slow.safeParse({ value }, chosen)),
          );
        }
      },
    ),
  );
});

test.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv07],
])(
  'Ajv, given the %s schema, agrees with safeParse and takes what toJSON writes',
  (target, Ajv) => {
    const ajv = ajvOf(Ajv);
    const verdicts = [];
    holds(
      fc.property(cases, ([model, inputs]) => {
        const Holder = Struct({ value: model.build(library) });
        const [takes, gives] = ['input', 'output'].map((io) =>
          ajv.compile(Holder.toJSONSchema({ target, io })),
        );
        for (const value of inputs) {
          const result = Holder.safeParse({ value });
          if (!/lenient|narrowed/.test(model.label)) {
            expect([value, takes({ value })]).toEqual([value, result.ok]);
          }
          expect(!result.ok || gives(result.value.toJSON())).toBe(true);
          verdicts.push(result.ok);
        }
        ajv.removeSchema();
      }),
      250,
    );
    // Agreement would mean little if nearly all input were on one side.
    expect(Math.abs(verdicts.filter(Boolean).length / verdicts.length - 0.5)).toBeLessThan(0.3);
  },
);

test('parse reads back what toJSON writes', () => {
  holds(
    fc.property(cases, fc.boolean(), ([model, inputs], inString) => {
      const type = model.build(library);
      const Holder = Struct({ value: inString ? t.json(type) : type });
      for (const value of inputs) {
        const { ok, value: dto } = Holder.safeParse({
          value: inString ? JSON.stringify(value) : value,
        });
        if (!ok) continue;
        const again = Holder.fromJson(JSON.stringify(dto));
        // Where members may overlap, an earlier one may take what a later one wrote.
        if (model.label.includes('untagged')) continue;
        expect(reveal(again)).toBe(reveal(dto));
        expect(again.equals(dto)).toBe(true);
      }
    }),
  );
});

test('safeParse never throws on JSON, and never changes or freezes its input', () => {
  holds(
    fc.property(
      cases,
      fc.array(fc.jsonValue(), { maxLength: 4 }),
      options,
      ([model, near], far, chosen) => {
        const type = model.build(library);
        for (const text of [...near, ...far].map((value) => JSON.stringify(value))) {
          const input = engineJson(text);
          const result = type.safeParse(input, chosen);
          expect(result.ok || result.issues.length > 0).toBe(true);
          expect(JSON.stringify(input)).toBe(text);
          expect(everyObjectIn(input).some(Object.isFrozen)).toBe(false);
        }
      },
    ),
  );
});

test('a struct is read alike with and without a constructor, and equals agrees with the plain comparison', () => {
  holds(
    fc.property(cases, ([model, inputs]) => {
      const Plain = Struct({ value: model.build(library) });
      class Constructed extends Plain {
        readonly #isMade = true;
        get isMade() {
          return this.#isMade;
        }
      }
      const read = (Type) => inputs.map((value) => Type.safeParse({ value }));
      const dataOf = ({ value, issues }) => inspect(issues ?? { ...value }, { depth: null });
      expect(read(Constructed).map(dataOf)).toEqual(read(Plain).map(dataOf));

      const [ones, others] = [read(Plain), read(Plain)].map((all) =>
        all.flatMap(({ value }) => value ?? []),
      );
      const verdicts = (equals) => ones.map((one) => others.map((other) => equals(one, other)));
      expect(verdicts((one, other) => one.equals(other))).toEqual(verdicts(isEqual));
      expect(verdicts(hasEqualFields)).toEqual(verdicts(isEqual));
    }),
    200,
  );
});
