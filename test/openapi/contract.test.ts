import { routerKits } from '../support/routers';

describe.each(routerKits)('$name', ({ validate, audit, auth, router, mount, appOf }) => {
  const signedIn = auth.bearer((token) => ({ token }));
  const endpoint = (spec = {}) => validate(spec).handle(() => null);

  function findings(document, addRoutes, prefix = '/') {
    const [outer, routes] = [router(), router()];
    addRoutes(routes);
    if (prefix !== '/') mount(outer, prefix, routes);
    const { app } = appOf(() => [], prefix === '/' ? routes : outer);
    return audit(app, { document: { openapi: '3.1.0', ...document } }).map(
      ({ method, path, code }) => `${method} ${path} ${code}`,
    );
  }

  test('an operation needs a route of its method, whatever its params are named', () => {
    const paths = {
      '/pets/{pet-id}': { get: {}, head: {}, put: {}, parameters: [] },
      '/pets/mine': { $ref: '#/components/pathItems/Mine' },
      '/a b/': { get: {} },
    };
    const document = { paths, components: { pathItems: { Mine: { get: {} } } } };
    const add = (routes) => routes.get('/pets/:id', endpoint()).get('/a%20b', endpoint());
    expect(findings(document, add)).toEqual([
      'PUT /pets/{pet-id} missing_operation',
      'GET /pets/mine missing_operation',
    ]);
  });

  test.each([
    ['/api/v1', []],
    ['/', []],
    ['/api/v2', ['GET /pets missing_operation']],
  ])("routes at %s count if that is a server's path", (prefix, expected) => {
    const servers = [
      { url: 'https://{host}/api/{version}/', variables: { version: { default: 'v1' } } },
    ];
    const add = (routes) => routes.get('/pets', endpoint());
    expect(findings({ servers, paths: { '/pets': { get: {} } } }, add, prefix)).toEqual(expected);
  });

  test("a server's path may be relative, and have any value of a variable", () => {
    const servers = [
      { url: 'api/{version}', variables: { version: { default: 'v1', enum: ['v1', 'v2'] } } },
    ];
    const names = 'a b c d e f g h i j k l'.split(' ');
    const many = Object.fromEntries(names.map((name) => [name, { default: 'a', enum: names }]));
    servers.push({ url: names.map((name) => `/{${name}}`).join(''), variables: many });
    const add = (routes) => routes.get('/pets', endpoint());
    expect(findings({ servers, paths: { '/pets': { get: {} } } }, add, '/api/v2')).toEqual([]);
  });

  test.each([
    [['/users/:id', '/users/me'], ['GET /users/me missing_operation']],
    [['/users/me', '/users/:id'], []],
    [['/users/me', '/:any/0', '/users/:id'], []],
  ])('of the endpoints %j, a later one may be hidden', (order, expected) => {
    const paths = { '/users/{id}': { get: {} }, '/users/me': { get: {} } };
    const add = (routes) => order.map((path) => routes.get(path, endpoint()));
    expect(findings({ paths }, add)).toEqual(expected);
  });

  test('security needs an auth source that requires a user', () => {
    const paths = {
      '/a': { get: {}, put: {}, post: {}, delete: {} },
      '/b': { get: { security: [] }, put: { security: [{}, { token: [] }] } },
    };
    const add = (routes) =>
      routes
        .get('/a', endpoint({ auth: signedIn }))
        .put('/a', endpoint())
        .post('/a', endpoint({ auth: signedIn.optional() }))
        .delete('/a', () => null)
        .get('/b', endpoint())
        .put('/b', endpoint());
    expect(findings({ security: [{ token: [] }], paths }, add)).toEqual([
      'PUT /a unguarded',
      'POST /a unguarded',
      'DELETE /a unguarded',
    ]);
  });

  test.each([
    ['openapi.yaml', 'as data'],
    [{ openapi: '3.1.0', paths: { '/a': { $ref: 'a.yaml' } } }, 'cannot follow the $ref of /a'],
  ])('%j is a mistake', (document, message) => {
    const { app } = appOf(() => [], router().get('/', endpoint()));
    expect(() => audit(app, { document })).toThrow(message);
  });
});
