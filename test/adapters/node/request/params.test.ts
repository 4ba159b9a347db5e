import { t } from 'structgate';
import { frameworks } from '../../../support/frameworks';

describe.each(frameworks)('$name', ({ validate, serve }) => {
  test('a list in a part of a segment splits at its commas, and a rule sees the text', async () => {
    const roots = [];
    const ids = t.array(t.int()).check((_, { root }) => roots.push(root) > 0);
    const app = serve([validate({ params: { ids } })], { path: '/:ids.json' });
    await app.http.get('/1,2.json').expect(204);
    expect([app.dto().params, roots]).toEqual([{ ids: [1, 2] }, [{ ids: '1,2' }]]);
  });
});
