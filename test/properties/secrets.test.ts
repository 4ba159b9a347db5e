import { inspect } from 'node:util';
import express from 'express';
import fc from 'fast-check';
import { encode, Struct, t, ValidationError } from 'structgate';
import { validate } from 'structgate/express';
import { toXml } from 'structgate/xml';
import request from 'supertest';
import { holds, holdsAsync } from '../support/properties';
import { markedModels } from './marked';

const cases = fc.tuple(markedModels, fc.nat());

function chooser(seed) {
  let state = (seed % 2147483646) + 1;
  return (count) => (state = (state * 48271) % 2147483647) % count;
}

const shown = (value) => inspect(value, { depth: null, maxStringLength: null });

/** The JSON, or all that a log would show of the mismatch. */
function encoded(schema, value) {
  try {
    return encode(schema, value);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return `mismatch ${error.message} ${shown(error.issues)}`;
  }
}

test('no secret of a row is in encode, or in its error', () => {
  const counts = { written: 0, mismatches: 0 };
  holds(
    fc.property(cases, ([{ type, value }, seed]) => {
      const next = chooser(seed);
      for (let count = 0; count < 4; count++) {
        const text = encoded(type, value(next, true));
        expect(text).not.toContain('SECRET');
        counts[text.startsWith('mismatch') ? 'mismatches' : 'written']++;
      }
    }),
    500,
  );
  expect(Math.min(counts.written, counts.mismatches)).toBeGreaterThan(200);
});

test('no secret of a DTO is in toJSON, encode, toXml or a log, or in the issues of its input', () => {
  let dtos = 0;
  holds(
    fc.property(cases, ([{ type, value }, seed]) => {
      const next = chooser(seed);
      for (const Holder of [Struct({ value: type }), t.object({ value: type })]) {
        const result = Holder.safeParse({ value: value(next, false) });
        const texts = [shown(result)];
        if (result.ok) {
          const dto = result.value;
          // A plain object's JSON.stringify has no wire forms.
          const json = JSON.stringify(dto, (_key, item) => (typeof item === 'bigint' ? 0 : item));
          texts.push(json, encoded(Holder, dto), toXml(dto));
          dtos++;
        }
        expect(texts.filter((text) => text.includes('SECRET'))).toEqual([]);
      }
    }),
    500,
  );
  expect(dtos).toBeGreaterThan(200);
});

test.each([
  [{}, /SECRET/],
  [{ strictResponses: true }, /SECRET|EXTRA/],
])('with %j, a response has no %p', async (options, markers) => {
  let endpoint;
  const statuses = [];
  // In development, Express sends an error's stack.
  const app = express()
    .set('env', 'test')
    .get('/', (req, res, next) => endpoint(req, res, next));
  const server = app.listen(0, '127.0.0.1');
  await holdsAsync(
    fc.asyncProperty(cases, async ([{ type, value, isOpen }, seed]) => {
      const next = chooser(seed);
      const responses = { 200: { value: type } };
      endpoint = validate({}, { ...options, responses }).handle(() => ({
        value: value(next, true),
      }));
      const { status, text } = await request(server).get('/');
      expect(text).not.toMatch(isOpen ? /SECRET/ : markers);
      statuses.push(status);
    }),
    300,
  ).finally(() => server.close());
  expect(new Set(statuses)).toEqual(new Set([200, 500]));
});
