import { z } from 'zod';
import { routerKits } from '../support/routers';

describe.each(routerKits)('$name', ({ validate, audit, router, appOf }) => {
  test("it finds a param of a third party's schema that the path lacks", () => {
    const routes = router();
    const params = z.object({ id: z.string(), slug: z.string() });
    routes.get('/:id', validate({ params }));
    expect(audit(appOf(() => [], routes).app)).toEqual([
      expect.objectContaining({ code: 'unknown_param', message: expect.stringContaining('slug') }),
    ]);
  });
});
