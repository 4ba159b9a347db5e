import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import * as library from 'structgate';
import { explainBrokenJson } from '../../src/core/json/causes';
import { readJson } from '../../src/core/json/read';
import { plainLibrary, reveal } from '../support/copies';
import { engineJson } from '../support/engine-json';
import { survivesFuzzing } from '../support/properties';
import { cases } from './definitions';
import { spellers } from './spellings';

const plain = plainLibrary();
const BROKEN = {
  ok: false,
  issues: [
    {
      path: [],
      code: 'format',
      message: 'must be valid JSON',
      params: Object.freeze({ format: 'json' }),
    },
  ],
  truncated: false,
};

const options = fc.record({
  strict: fc.constantFrom(false, false, true),
  maxErrors: fc.constantFrom(1, 100),
  maxDepth: fc.constantFrom(3, 64, 64),
});

/** With a rule that notes what it sees, the decoder makes an input and not a DTO. */
function holderOf(lib, model, hasRule) {
  const seen = [];
  const note = lib.t.string().alias('nöte🙂').optional();
  const watched = note.check((text, { root }) => seen.push([text, root]) > 0);
  return { seen, type: lib.Struct({ note: hasRule ? watched : note, value: model.build(lib) }) };
}

function parsed(bytes) {
  try {
    return isUtf8(bytes) ? { value: engineJson(bytes.toString()) } : undefined;
  } catch {
    return undefined;
  }
}

test('the short cut, the plain reader and JSON.parse with parse agree on the value or the issues', () => {
  const counts = { broken: 0, invalid: 0, valid: 0 };
  survivesFuzzing(
    fc.property(
      cases,
      spellers,
      options,
      fc.boolean(),
      ([model, inputs], bodiesOf, chosen, hasRule) => {
        const [fast, slow] = [library, plain].map((lib) => holderOf(lib, model, hasRule));
        const outcome = ({ seen }, result) => reveal([result, seen.splice(0)]);

        for (const bytes of inputs
          .slice(0, 3)
          .flatMap((value) => bodiesOf({ 'nöte🙂': 'Zoë, a long note', value }))) {
          const [text, data] = [bytes.toString(), parsed(bytes)];
          const agree = (name, actual, expected) =>
            actual === expected ||
            expect({ name, text, actual }).toEqual({ name, text, actual: expected });

          const result = data ? fast.type.safeParse(data.value, chosen) : BROKEN;
          const byParse = outcome(fast, result);
          counts[result === BROKEN ? 'broken' : result.ok ? 'valid' : 'invalid']++;
          const byShortCut = outcome(fast, library.safeDecode(fast.type, bytes, chosen));
          agree('plain', byShortCut, outcome(slow, plain.safeDecode(slow.type, bytes, chosen)));
          // Only these types see more of a long number than JSON.parse leaves.
          if (
            !/bigint|decimal|disjoint/.test(model.label) ||
            !/[:,[]\s*-?(?:[\d.]{15}|[\d.]+[eE])/.test(text)
          ) {
            agree('parse', byShortCut, byParse);
          }
          if (!isUtf8(bytes)) continue;
          agree('string', outcome(fast, library.safeDecode(fast.type, text, chosen)), byShortCut);

          const refusing = { ...chosen, duplicateKeys: 'refuse' };
          const refused = outcome(fast, library.safeDecode(fast.type, bytes, refusing));
          agree('refusing', refused, outcome(slow, plain.safeDecode(slow.type, bytes, refusing)));
          if (!refused.includes('is sent more than once')) {
            agree('with no repeats', refused, byShortCut);
          }

          agree('cause', explainBrokenJson(text) === undefined, data !== undefined);
          if (data) agree('data', reveal(readJson(text)), reveal(data.value));
        }
      },
    ),
    300,
  );
  // Agreement would mean little if one outcome were rare.
  expect(Math.min(...Object.values(counts)) / Math.max(...Object.values(counts))).toBeGreaterThan(
    0.2,
  );
});
