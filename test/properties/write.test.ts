import Ajv2020 from 'ajv/dist/2020';
import fc from 'fast-check';
import * as library from 'structgate';
import { ajvOf } from '../support/ajv';
import { everyObjectIn, plainLibrary, reveal } from '../support/copies';
import { holds } from '../support/properties';
import { cases } from './definitions';

const { encode, encodeRequest, toObject } = library;
const plain = plainLibrary();

/** A struct around the model, with a secret in each of its shapes. */
function holderOf(lib, model) {
  const moreFields = () => ({ pin: lib.t.string().secret().default('SECRET') });
  return lib.Struct({ value: model.build({ ...lib, moreFields }), ...moreFields() });
}

/** Checks a property of the DTOs that the generated cases give. */
function forDtos(check, runs = 400) {
  let count = 0;
  holds(
    fc.property(cases, ([model, inputs]) => {
      const Holder = holderOf(library, model);
      const valid = inputs
        .map((value) => ({ value }))
        .filter((input) => Holder.safeParse(input).ok);
      count += valid.length;
      check({ model, Holder, valid, dtos: valid.map((input) => Holder.parse(input)) });
    }),
    runs,
  );
  expect(count).toBeGreaterThan(runs);
}

const objectsIn = (value) =>
  everyObjectIn(value).flatMap((object) =>
    object instanceof Map ? objectsIn([...object.values()]) : [object],
  );

/** A DTO as a row that has more keys in each of its shapes. */
function widened(dto) {
  const row = toObject(dto);
  for (const object of objectsIn(row)) if ('pin' in object) object.hash = { of: 'EXTRA' };
  return row;
}

function outcome(act) {
  try {
    return act();
  } catch (error) {
    if (error.name !== 'ValidationError') throw error;
    return error.issues;
  }
}

test('the generated and the plain writers agree', () => {
  forDtos(({ model, Holder, valid }) => {
    const [fast, slow] = [
      [library, Holder],
      [plain, holderOf(plain, model)],
    ].map(([lib, Type]) =>
      valid.map((input) => {
        const dto = Type.parse(input);
        const row = lib.toObject(dto);
        return [
          JSON.stringify(dto),
          reveal([
            dto.toJSON(),
            dto.toObject(),
            new Type(dto),
            outcome(() => new Type(input)),
            outcome(() => dto.with(input)),
          ]),
          lib.encode(Type, dto),
          lib.encode(Type, { ...row, hash: 1 }),
          valid.map((other) => dto.equals(Type.parse(other))),
        ];
      }),
    );
    expect(fast).toEqual(slow);
  });
});

test('and they agree on any value, with the same text or the same issues', () => {
  holds(
    fc.property(cases, ([model, inputs]) => {
      const [fast, slow] = [library, plain].map((lib) => {
        const Holder = holderOf(lib, model);
        return inputs.map((value) => outcome(() => lib.encode(Holder, { value })));
      });
      expect(fast).toEqual(slow);
    }),
  );
});

test('for a DTO, encode equals JSON.stringify', () => {
  forDtos(({ Holder, dtos }) => {
    expect(dtos.map((dto) => encode(Holder, dto))).toEqual(dtos.map((dto) => JSON.stringify(dto)));
  });
});

test('with more keys at every depth, none of them and no secret is in the text', () => {
  forDtos(({ model, Holder, dtos }) => {
    for (const dto of dtos) {
      const text = encode(Holder, widened(dto));
      expect(text).not.toMatch(/SECRET|EXTRA|hash|pin/);
      // A row does not say which of two overlapping members it is.
      if (!model.label.includes('untagged')) expect(text).toBe(JSON.stringify(dto));
    }
  });
});

test('Ajv takes the text by the output schema', () => {
  const ajv = ajvOf(Ajv2020);
  forDtos(({ model, Holder, dtos }) => {
    const takes = ajv.compile(Holder.toJSONSchema({ io: 'output' }));
    // An overlapping member may take a row whose checks it would fail, since encode runs none.
    const values = model.label.includes('untagged') ? dtos : [...dtos, ...dtos.map(widened)];
    expect(values.filter((value) => !takes(JSON.parse(encode(Holder, value))))).toEqual([]);
    ajv.removeSchema();
  }, 200);
});

test('parse reads what encodeRequest writes back to an equal DTO', () => {
  forDtos(({ model, Holder, dtos }) => {
    for (const dto of dtos.map((each) => each.with({ pin: 'chosen' }))) {
      const again = Holder.fromJson(encodeRequest(Holder, dto));
      expect(again.pin).toBe('chosen');
      if (!model.label.includes('untagged')) expect(reveal(again)).toBe(reveal(dto));
    }
  });
});

test('parse accepts all that encodeRequest writes, for any row and below a transform', () => {
  const counts = { written: 0, rejected: 0 };
  holds(
    fc.property(cases, ([model, inputs]) => {
      // Only the server runs the user's code.
      fc.pre(!model.label.includes('by a transform'));
      const type = library.t.struct(model.build(library));
      const kept = library.t.object({}, { rest: type }).transform((value) => value);
      for (const Holder of [type, kept].map((value) => library.t.object({ value }))) {
        for (const value of [...inputs, ...inputs.map((key) => ({ key }))]) {
          let json;
          try {
            json = encodeRequest(Holder, { value });
          } catch (error) {
            if (!(error instanceof library.ValidationError)) throw error;
          }
          counts[json ? 'written' : 'rejected']++;
          expect(json && Holder.safeParse(JSON.parse(json)).issues).toBeUndefined();
        }
      }
    }),
    200,
  );
  expect(Math.min(counts.written, counts.rejected)).toBeGreaterThan(400);
});

test('strings, numbers and dates are written as JSON.stringify writes them', () => {
  const { t } = library;
  const fields = { text: t.string(), numbers: t.array(t.number()), at: t.datetime() };
  const unit = fc
    .oneof(fc.integer({ min: 0, max: 0x17f }), fc.integer({ min: 0, max: 0xffff }))
    .map((code) => String.fromCharCode(code));
  const row = fc.record({
    text: fc.oneof(
      fc.string({ unit, maxLength: 4 }),
      fc.string({ unit: 'binary', minLength: 150, maxLength: 300 }),
      fc.string(),
    ),
    numbers: fc.array(
      fc.oneof(
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        fc.integer(),
        fc.integer().map((n) => n / 100),
      ),
    ),
    at: fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
  });
  holds(
    fc.property(row, (value) => {
      expect(encode(fields, value)).toBe(JSON.stringify(value));
    }),
    3000,
  );
});
