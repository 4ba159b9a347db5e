import { Struct, t } from 'structgate';
import { issuesOf, TEXT } from '../../support/issues';

describe('json', () => {
  const Search = Struct({ filter: t.json(t.object({ ids: t.array(t.int()) })) });

  test('reads and writes a string', () => {
    const search = Search.parse({ filter: '{"ids":[1]}' });
    expect(search.filter).toEqual({ ids: [1] });
    expect(search.toJSON()).toEqual({ filter: '{"ids":[1]}' });
    expect(search.with({ filter: { ids: [2] } }).filter).toEqual({ ids: [2] });
  });

  test.each([
    ['{', 'filter format'],
    ['{"ids":["1"]}', 'filter.ids.0 type'],
    [{ ids: [] }, 'filter type'],
  ])('refuses %j, and converts nothing inside', (filter, issue) => {
    expect(issuesOf(Search, { filter }, TEXT)).toEqual([issue]);
  });
});
