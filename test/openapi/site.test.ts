import { t } from 'structgate';
import request from 'supertest';
import { routerKits } from '../support/routers';

describe.each(routerKits)('$name', ({ docs, validate, router, appOf }) => {
  const routes = router();
  routes.get('/later', validate({ query: { n: t.int() } }), () => undefined);
  const info = { title: '</title><script>alert(1)</script>', version: '1' };
  const http = request(appOf((app) => [docs(app, { info, path: '/api/docs' })], routes).listener);

  test.each(['/api/docs', '/api/docs/?a=1'])(
    '%s is a page whose title is text, and whose files are local',
    async (path) => {
      const { text } = await http
        .get(path)
        .expect('Content-Type', /html/)
        .expect('Content-Security-Policy', /default-src 'self'/);
      expect(text).not.toContain('<script>alert');
      const files = Array.from(
        text.matchAll(/(?:src|href)="(\.[^"]*)"/g),
        ([, link]) => new URL(link, `http://test${path}`).pathname,
      );
      expect(files).toHaveLength(3);
      for (const file of files) await http.get(file).expect(200);
    },
  );

  test('the document has the routes that were added after the middleware', async () => {
    expect((await http.get('/api/docs/openapi.json')).body.paths).toHaveProperty('/later');
  });

  test('everything else passes', async () => {
    await http.get('/api/docs/package.json').expect(404);
    await http.get('/api/docsopenapi.json').expect(404);
    await http.post('/api/docs').expect(404);
    await http.get('/later').expect(422);
  });
});
