import { response } from 'structgate';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { frameworks } from '../support/frameworks';

describe.each(frameworks)('$name', ({ validate, serve }) => {
  const PLACES = {
    body: (schema) => validate(schema).handle(() => 1),
    query: (schema) => validate({ query: schema }).handle(() => 1),
    response: (schema) => validate({}, { responses: { 200: schema } }).handle(() => ({ a: 'x' })),
    item: (schema) =>
      validate({}, { responses: { 200: response(schema, { type: 'application/jsonl' }) } }).handle(
        () => [{ a: 'x' }].values(),
      ),
  };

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
