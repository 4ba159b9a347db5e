import { t } from 'structgate';
import { frameworks, JSON_TYPE, post } from '../../../support/frameworks';

describe.each(frameworks)('$name', ({ validate, serve, step }) => {
  test("a body that req.setEncoding() has turned into text is the server's error", async () => {
    const app = serve([step((req) => req.setEncoding('utf8')), validate({ body: { n: t.int() } })]);
    await post(app, JSON_TYPE, '{"n":1}').expect(500);
    expect(String(app.errors[0])).toContain('req.setEncoding()');
  });
});
