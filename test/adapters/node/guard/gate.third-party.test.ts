import { response, t } from 'structgate';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { frameworks } from '../../../support/frameworks';

describe.each(frameworks)('$name', ({ validate, serve, openapi }) => {
  const PLACES = {
    body: (schema) => validate(schema).handle(() => 1),
    query: (schema) => validate({ query: schema }).handle(() => 1),
    response: (schema) => validate({}, { responses: { 200: schema } }).handle(() => ({ a: 'x' })),
    item: (schema) =>
      validate({}, { responses: { 200: response(schema, { type: 'application/jsonl' }) } }).handle(
        () => [{ a: 'x' }].values(),
      ),
  };

  test('t.from and pipe work in a query, a form and a strict response', async () => {
    const ids = t
      .string()
      .transform((text) => text.split(' '))
      .pipe(t.array(t.bigint()));
    const filter = t.from(z.object({ n: z.coerce.number() }));
    const sort = t.enum(['asc']).fallback('asc');
    const guard = validate(
      {
        query: { filter, sort, name: t.string().optional().missingIf('') },
        body: { ids, file: t.file().optional().missingIf('null') },
      },
      {
        accepts: ['multipart'],
        strictResponses: true,
        responses: { 200: { filter, sort, ids, name: t.string().optional() } },
      },
    );
    const app = serve([
      guard.handle(({ query, body }) => ({
        ...query,
        ...body,
        filter: { ...query.filter, hash: 'x' },
      })),
    ]);
    await app.http
      .post('/?filter[n]=1&sort=a&sort[b]=c&name')
      .field({ ids: '1 2', file: 'null' })
      .expect(200, { filter: { n: 1 }, sort: 'asc', ids: ['1', '2'] });
    const { parameters } = openapi(app.app, { info: { title: 'Test', version: '1' } }).paths['/']
      .post;
    expect(parameters[0]).toMatchObject({ name: 'filter', required: true, style: 'deepObject' });
  });

  describe.each([
    ['Zod 4', z],
    ['Zod 3', z3],
  ])('an async refinement of %s', (_, zod) => {
    test.each(Object.keys(PLACES))(
      'runs once in a %s, and its exception is a 500',
      async (place) => {
        const refine = jest.fn().mockResolvedValueOnce(true).mockRejectedValue(new Error('down'));
        const { http } = serve([PLACES[place](zod.object({ a: zod.string().refine(refine) }))]);
        for (const status of [200, 500]) await http.post('/?a=x').send({ a: 'x' }).expect(status);
        expect(refine).toHaveBeenCalledTimes(2);
      },
    );
  });
});
