import { inspect } from 'node:util';
import { problem, t } from 'structgate';
import * as v from 'valibot';
import { z } from 'zod';
import { frameworks, JSON_TYPE, post } from '../../../support/frameworks';

describe.each(frameworks)('$name', ({ validate, auth, loader, serve }) => {
  test.each(['respond', 'throw'])(
    "it is told of each kind of rejection, with onError: '%s'",
    async (onError) => {
      const told = [];
      const spec = {
        auth: auth.custom(({ headers }) => !headers.guest),
        found: loader({}, (_, { headers }) => headers.gone && problem(404)),
        body: { n: t.int() },
      };
      const onReject = ({ status }, { method }) => told.push(`${method} ${status}`);
      const app = serve([
        validate(spec, { onReject, onError }).handle(({ body }) => (body.n ? 1 : problem(409))),
      ]);
      for (const [body, headers] of [
        ['', { guest: 1 }],
        ['', { gone: 1 }],
        ['{'],
        ['{}'],
        ['{"n":0}'],
        ['{"n":1}'],
      ]) {
        await post(app, JSON_TYPE, body, headers);
      }
      expect(told).toEqual([401, 404, 400, 422, 409].map((status) => `POST ${status}`));
    },
  );

  test.each([
    ['never ends', () => new Promise(() => undefined), 0],
    ['rejects', () => Promise.reject(new Error('full')), 1],
    [
      'changes the problem, and throws',
      (given) => ((given.errors[0].field = given.status = 1), JSON.parse('{')),
      1,
    ],
  ])('one that %s leaves the response as it is', async (_, onReject, warnings) => {
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const { body } = await serve([validate({ query: { n: t.int() } }, { onReject })])
      .http.get('/')
      .expect(422);
    expect([body.status, body.errors[0].field, warn.mock.calls.length]).toEqual([
      422,
      'n',
      warnings,
    ]);
    warn.mockRestore();
  });

  test.each([
    ['Zod', { body: z.object({ n: z.number() }) }, { code: 'invalid_type' }],
    ['Valibot', { body: v.object({ n: v.number() }) }, { input: 'CANARY' }],
    ['a header', { headers: z.object({ 'x-n': z.number() }) }, { code: 'invalid_type' }],
    [
      't.from in a union',
      { body: t.union([t.object({ n: t.from(z.number()).messages({}) }), t.int()]) },
      { code: 'invalid_type' },
    ],
  ])('an issue of %s has its cause, which is not sent', async (_, spec, cause) => {
    const entries = [];
    const note = ({ errors }) => entries.push(errors.at(-1));
    const errorBody = { schema: t.unknown(), from: (given) => (note(given), given) };
    for (const options of [{ onReject: note }, { errorBody }]) {
      const { text } = await serve([validate(spec, options)])
        .http.post('/')
        .set('X-N', 'a')
        .send({ n: 'CANARY' });
      expect(text + inspect(entries)).not.toContain('cause');
    }
    expect(entries.map((entry) => entry.cause)).toMatchObject([cause, cause]);
  });
});
