import Ajv2020 from 'ajv/dist/2020';
import fc from 'fast-check';
import { encode, Struct, t } from 'structgate';
import SwaggerClient from 'swagger-client';
import { ajvOf } from '../support/ajv';
import { holdsAsync } from '../support/properties';
import { routerKits } from '../support/routers';
import { withServer } from '../support/sockets';

/** A type with its valid values, in their wire forms. None is empty or null at the top, which text cannot spell. */
const model = (label, type, values) => ({ label, type, values, [fc.toStringMethod]: () => label });
const oneOf = fc.constantFrom;
const words = (...more) =>
  fc.string({ unit: oneOf(...Array.from('a1-_~+%&=#?/:@!'), ...more), minLength: 1, maxLength: 4 });

const BODY_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  multipart: 'multipart/form-data',
};

function modelsFor(place) {
  // A header has no escapes, and a cookie ends at a semicolon.
  const text =
    {
      headers: words(),
      cookies: words()
        .map((word) => word.replaceAll('%', ''))
        .filter(Boolean),
    }[place] ?? words('é', '🙂', '"', ',', ';', '[', '{', 'a b');
  const leaves = oneOf(
    model('string', t.string(), text),
    model('int', t.int(), fc.integer()),
    model('number', t.number(), oneOf(0, 1.5, -2e-7, 1e21)),
    model('boolean', t.boolean(), fc.boolean()),
    model('enum', t.enum(['on', 'off', 7]), oneOf('on', 7)),
    model('bigint', t.bigint(), fc.bigInt().map(String)),
    model('decimal', t.decimal(5, 2), oneOf('1.50', '-3')),
    model('datetime', t.datetime(), oneOf('2025-01-02T03:04:05+02:00', '2025-01-02T03:04:05.678Z')),
  );
  const some = (values) =>
    fc.array(values, { minLength: 1, maxLength: place === 'cookies' ? 1 : 3 });
  const record = (fields) => fc.record(fields, { noNullPrototype: true });
  const WRAPPERS = [
    (m) => model(`array(${m.label})`, t.array(m.type), some(m.values)),
    (m) =>
      model(
        `object(${m.label})`,
        t.object({ ownKey: m.type, n: t.int().optional() }, { rename: 'snake' }),
        record({ own_key: m.values }),
      ),
    (m) =>
      model(
        `struct(${m.label})`,
        t.struct(Struct({ a: m.type, b: t.array(t.string()), c: t.int().nullable() })),
        record({ a: m.values, b: fc.array(text, { maxLength: 2 }), c: oneOf(1, null) }),
      ),
    (m) =>
      model(
        `record(${m.label})`,
        t.record(t.string(), m.type),
        record({ x: m.values, y: m.values }),
      ),
    (m) =>
      model(
        `tagged(${m.label})`,
        t.union([t.object({ is: t.literal('a'), a: m.type }), t.object({ is: t.literal('b') })]),
        fc.oneof(record({ is: oneOf('a'), a: m.values }), record({ is: oneOf('b') })),
      ),
    (m) =>
      model(
        `pair(${m.label})`,
        t.tuple([t.object({ n: t.int() }), m.type]),
        fc.tuple(record({ n: fc.nat() }), m.values),
      ),
  ];
  const wrapped = (inner) => fc.tuple(oneOf(...WRAPPERS), inner).map(([wrap, each]) => wrap(each));
  const csv = model(
    'csv',
    t.array(t.int()).csv(),
    fc.array(fc.integer(), { minLength: 1, maxLength: 3 }),
  );
  // In a parameter, swagger-client parses each item of a list once more, and so sends [[1]] as [1].
  const isGarbled = ({ label }) =>
    !(place in BODY_TYPES) && /^(?:pair|array\((?:array|pair))/.test(label);
  return fc
    .oneof(leaves, oneOf(csv), wrapped(leaves), wrapped(leaves), wrapped(wrapped(leaves)))
    .filter((each) => !isGarbled(each));
}

describe.each(['params', 'query', 'headers', 'cookies', ...Object.keys(BODY_TYPES)])(
  'in %s',
  (place) => {
    const source = place in BODY_TYPES ? 'body' : place;
    const cases = modelsFor(place).chain((each) => fc.tuple(oneOf(each), each.values));

    test('what swagger-client builds from the document is read as it was meant, and each answer is described', () =>
      holdsAsync(
        fc.asyncProperty(
          fc.nat(routerKits.length - 1),
          cases,
          fc.boolean(),
          async (index, [{ type }, value], hasOwnErrors) => {
            const kit = routerKits[index];
            const Fields = t.object({
              value: place === 'cookies' ? type.optional() : type,
              count: t.int().min(1).optional(),
            });
            const errorBody = hasOwnErrors
              ? { schema: { why: t.string() }, from: ({ detail }) => ({ why: detail }) }
              : undefined;
            const options = {
              accepts: place in BODY_TYPES ? [place] : undefined,
              responses: { 200: Fields },
              errorBody,
              openapi: { operationId: 'send' },
            };
            const routes = kit.router();
            routes.post(
              place === 'params' ? '/:value/:count' : '/',
              kit.validate({ [source]: Fields }, options).handle((dtos) => dtos[source]),
            );
            const { app, listener } = kit.appOf(() => [], routes);

            await withServer(listener, async (port) => {
              const spec = kit.openapi(app, {
                info: { title: 'a', version: '1' },
                servers: [{ url: `http://127.0.0.1:${port}` }],
              });
              const { spec: resolved } = await SwaggerClient.resolve({
                spec: JSON.parse(JSON.stringify(spec)),
              });
              const { responses } = Object.values(spec.paths)[0].post;

              for (const count of [1, 0]) {
                // Of several cookies, swagger-client sends only the last.
                const sent =
                  place === 'cookies' ? (count ? { value } : { count }) : { value, count };
                // Given an object, it would parse each of a form's strings as JSON, and send '1.50' as 1.5.
                const request =
                  source === 'body'
                    ? { requestBody: JSON.stringify(sent), requestContentType: BODY_TYPES[place] }
                    : { parameters: sent };
                const answer = await SwaggerClient.execute({
                  spec: resolved,
                  operationId: 'send',
                  ...request,
                }).catch((error: unknown) => error.response ?? Promise.reject(error as Error));
                expect([answer.status, count && answer.text]).toEqual([
                  count ? 200 : 422,
                  count && encode(Fields, Fields.parse(sent)),
                ]);
                const { schema } =
                  responses[answer.status].content[answer.headers['content-type'].split(';')[0]];
                const ajv = ajvOf(Ajv2020).addVocabulary(['components', 'discriminator']);
                expect(ajv.validate({ ...schema, components: spec.components }, answer.body)).toBe(
                  true,
                );
              }
            });
          },
        ),
        60,
      ));
  },
);
