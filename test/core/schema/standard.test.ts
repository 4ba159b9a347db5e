import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import { Struct, t } from 'structgate';

class Login extends Struct({ email: t.string().email() }) {
  get domain() {
    return this.email.split('@')[1];
  }
}

test('validates at once, or in a promise where there are async rules', async () => {
  expect(Login['~standard']).toMatchObject({ version: 1, vendor: 'structgate' });
  expect(Login['~standard'].validate({})).toMatchObject({
    issues: [{ path: ['email'], message: 'is required' }],
  });
  expect(t.int()['~standard'].validate('1', { libraryOptions: { coerce: true } })).toEqual({
    value: 1,
  });
  const checked = t.int().checkAsync(() => true);
  await expect(checked['~standard'].validate(1)).resolves.toEqual({ value: 1 });
});

test('gives Standard JSON Schema', () => {
  const { input, output } = t.bigint()['~standard'].jsonSchema;
  expect(input({ target: 'openapi-3.0' })).toHaveProperty('anyOf');
  expect(output({ target: 'draft-07' })).toMatchObject({
    type: 'string',
    $schema: expect.stringContaining('draft-07'),
  });
});

test("works unchanged in Hono's standard validator", async () => {
  const app = new Hono().post('/', sValidator('json', Login), (c) =>
    c.text(c.req.valid('json').domain),
  );
  const post = async (email) =>
    app.request('/', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ email }),
    });
  expect(await (await post('a@b.de')).text()).toBe('b.de');
  const refused = await post('nope');
  expect(refused.status).toBe(400);
  expect(await refused.json()).toMatchObject({ error: [{ path: ['email'], code: 'format' }] });
});
