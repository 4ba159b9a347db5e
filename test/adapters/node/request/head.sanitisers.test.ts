import express from 'express4';
import sanitize from 'express-mongo-sanitize';
import hpp from 'hpp';
import { t } from 'structgate';
import { validate } from 'structgate/express';
import request from 'supertest';
import xss from 'xss-clean';
import { errorsOf } from '../../../support/frameworks';
import { runSamples } from '../../../support/samples';
import { scratchFolder } from '../../../support/scratch';

const { app: fixed } = runSamples(scratchFolder(), 'docs/reference/security.md', ['app'], (code) =>
  `import xss from 'xss-clean';\n${code}`
    .replace("from 'express';", "from 'express4';")
    .replace('hpp()); // and xss-clean', 'hpp(), xss());'),
);
const asBefore = express().use(express.json(), sanitize({ replaceWith: '_' }), hpp(), xss());

const Search = t.object({ text: t.string(), where: t.record(t.string(), t.unknown()) });
const dirty = { text: '<b>', where: { $ne: '1', id: '2' } };
const clean = { text: '&lt;b>', where: { _ne: '1', id: '2' } };

describe.each([
  ['are lost', asBefore, dirty],
  ["hold with the manual's fix", fixed, clean],
])('sanitisers %s', (_, app, expected) => {
  app.post('/search', validate(Search), (req, res) => res.json(req.dto.body));
  app.use(
    '/nested',
    express
      .Router()
      .get('/search', validate({ query: Search }), (req, res) => res.json(req.dto.query)),
  );

  test.each(['application/merge-patch+json', 'application/json;'])(
    'for a body of %s',
    async (type) => {
      await request(app).post('/search').send(dirty).expect(200, clean);
      await request(app)
        .post('/search')
        .set('Content-Type', type)
        .send(JSON.stringify(dirty))
        .expect(200, expected);
    },
  );

  test('for the query', async () => {
    await request(app).get('/nested/search').query(dirty).expect(200, expected);
  });
});

test("hpp's last value counts only with the fix, and is otherwise rejected", async () => {
  const path = '/nested/search?text=a&text=b&where[id]=2';
  expect(errorsOf(await request(asBefore).get(path))).toEqual(['query text type']);
  await request(fixed)
    .get(path)
    .expect(200, { text: 'b', where: { id: '2' } });
});

test("a filter that holds only an operator is still rejected with the manual's fix", async () => {
  const query = { name: t.string().min(1).optional() };
  fixed.get('/users', validate({ query }), (req, res) => res.json(req.dto.query));
  expect(errorsOf(await request(fixed).get('/users?name[$ne]=1'))).toEqual(['query name type']);
});
