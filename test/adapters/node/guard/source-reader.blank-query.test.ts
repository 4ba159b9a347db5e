import { t } from 'structgate';
import { errorsOf, FORM, frameworks, post } from '../../../support/frameworks';

describe.each(frameworks)('$name', ({ validate, loader, serve }) => {
  const get = (type, query, rejectBlankQuery = true) => {
    const app = serve([validate({ query: { a: type } }, { rejectBlankQuery })]);
    return app.http.get(`/?${query}`).then((response) => errorsOf(response) ?? app.dto().query);
  };

  test.each([
    [t.int(), 'a=', 'a type'],
    [t.int(), 'a', 'a type'],
    [t.int().default(1), 'a=', 'a type'],
    [t.number(), 'a=', 'a type'],
    [t.bigint(), 'a=', 'a type'],
    [t.decimal(5, 2), 'a=', 'a type'],
    [t.boolean(), 'a=', 'a type'],
    [t.date(), 'a=', 'a format'],
    [t.string().min(1), 'a=', 'a too_small'],
    [t.string().trim().email(), 'a=', 'a format'],
    [t.enum(['x']), 'a=', 'a enum'],
    [t.array(t.string()), 'a=', 'a type'],
    [t.array(t.int()), 'a[]=', 'a type'],
    [t.array(t.int()).csv(), 'a=', 'a type'],
    [t.array(t.int().optional()), 'a=1&a=', 'a[1] type'],
    [t.object({ n: t.int().optional() }), 'a=', 'a type'],
    [t.object({ n: t.int().optional() }), 'a[n]=', 'a.n type'],
    [t.record(t.string(), t.int().optional()), 'a[n]=', 'a.n type'],
    [t.union([t.int(), t.boolean()]), 'a=', 'a type'],
    [t.lazy(() => t.int()), 'a=', 'a type'],
    [t.json(t.int()), 'a=', 'a type'],
    [t.custom({ parse: String }), 'a=', 'a type'],
  ])('a blank that would be missing is an issue (%#)', async (type, query, issue) => {
    expect(await get(type.optional(), query)).toEqual([`query ${issue}`]);
    expect(await get(type.optional(), query, false)).not.toBeInstanceOf(Array);
  });

  test.each([
    [t.int().optional(), '', {}],
    [t.string(), 'a=', { a: '' }],
    [t.int().nullable(), 'a=', { a: null }],
    [t.boolean(), 'a', { a: true }],
    [t.int().optional().missingIf(''), 'a=', {}],
  ])('what means something stays (%#)', async (type, query, dto) => {
    expect(await get(type, query)).toEqual(dto);
  });

  test("it applies to a loader's query, and to no form or header", async () => {
    const shape = { a: t.int().optional() };
    const options = { rejectBlankQuery: true, accepts: ['form'] };
    const app = serve([
      validate({ one: loader({ query: shape }, () => 1), headers: shape, body: shape }, options),
    ]);
    await post(app, FORM, 'a=', { a: '' }).expect(204);
    await app.http.get('/?a=').expect(422);
  });
});
