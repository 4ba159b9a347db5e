import { validate as validateDocument } from '@readme/openapi-parser';
import { toJsonSchema as fromValibot } from '@valibot/to-json-schema';
import Ajv from 'ajv/dist/2020';
import { DefinitionError, t } from 'structgate';
import request from 'supertest';
import * as v from 'valibot';
import { z } from 'zod';
import { zodToJsonSchema } from 'zod-to-json-schema';
import { z as z3 } from 'zod3';
import { routerKits } from '../support/routers';

const info = { title: 'a', version: '1' };

describe.each(routerKits)('$name', ({ validate, openapi, docs, router, appOf }) => {
  const appWith = (guard, before = () => []) =>
    appOf(
      before,
      router().post('/', guard, () => undefined),
    );

  const point = z3.object({ x: z3.number() });
  const zodTree = z3.object({
    from: point,
    to: point,
    pair: z3.tuple([z3.string(), z3.number()]),
    next: z3.lazy(() => zodTree).optional(),
  });
  const vPoint = v.object({ x: v.number() });
  const valibotTree = v.object({
    from: vPoint,
    to: vPoint,
    pair: v.strictTuple([v.string(), v.number()]),
    next: v.optional(v.lazy(() => valibotTree)),
  });

  test.each([
    ['Zod 3', zodTree, (schema) => zodToJsonSchema(schema)],
    ['Zod 3, with a name', zodTree, (schema) => zodToJsonSchema(schema, 'Tree')],
    ['Valibot', valibotTree, (schema, { io }) => fromValibot(schema, { typeMode: io })],
  ])('%s is described, with its references and tuples', async (_, tree, toJsonSchema) => {
    const guard = validate({ body: tree }, { responses: { 200: { tree: t.from(tree) } } });
    const document = openapi(appWith(guard).app, { info, toJsonSchema });
    expect(document).not.toHaveProperty('toJsonSchema');
    expect(await validateDocument(structuredClone(document))).toMatchObject({ valid: true });

    const { requestBody, responses } = document.paths['/'].post;
    const good = { from: { x: 1 }, to: { x: 2 }, pair: ['a', 1] };
    const values = [
      { ...good, next: good },
      { ...good, to: {} },
      { ...good, next: { ...good, pair: [1, 1] } },
    ];
    for (const [{ content }, wrap] of [
      [requestBody, (value) => value],
      [responses[200], (value) => ({ tree: value })],
    ]) {
      const fits = new Ajv({ strict: false }).compile({
        ...content['application/json'].schema,
        components: document.components,
      });
      expect(values.map((value) => fits(wrap(value)))).toEqual([true, false, false]);
    }
  });

  test('it is asked only where a schema gives none, and undefined leaves that undescribed', async () => {
    const [query, headers] = [z3.object({ n: z3.string() }), v.object({})];
    const asked = new Set();
    const toJsonSchema = (schema, { io }) => (
      asked.add(io).add(schema),
      schema === query ? zodToJsonSchema(schema) : undefined
    );
    const { listener } = appWith(validate({ query, headers, body: z.object({}) }), (app) => [
      docs(app, { info, toJsonSchema }),
    ]);
    const { parameters, 'x-undocumented-sources': silent } = (
      await request(listener).get('/docs/openapi.json')
    ).body.paths['/'].post;
    expect([parameters.map(({ name }) => name), silent, asked]).toEqual([
      ['n'],
      ['headers'],
      new Set(['input', query, headers]),
    ]);
  });

  test.each([true, () => Promise.resolve({}), () => null])(
    'anything else is a mistake (%#)',
    (toJsonSchema) => {
      expect(() => openapi(appWith(validate(point)).app, { info, toJsonSchema })).toThrow(
        DefinitionError,
      );
    },
  );
});
