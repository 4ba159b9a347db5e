import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import { expectTypeOf } from 'expect-type';
import Koa, { type Context, type Middleware, type Next } from 'koa';
import { t } from 'structgate';
import { createValidate, dtoOf, problemHandler, validate, type Handler } from 'structgate/koa';
import { koaGuard, Login } from './guards';

const router = new Router();
declare const auth: Middleware;
declare const plainAuth: (ctx: Context, next: Next) => Promise<void>;
const byId = validate({ params: { id: t.int() } });

router.post('/', validate(Login), (ctx) => {
  expectTypeOf(ctx.state.dto).toEqualTypeOf<{ readonly body: Login }>();
  ctx.state.anything = 1;
  // @ts-expect-error only validated sources are there
  ctx.body = ctx.state.dto.query;
});

router.post('/', auth, validate(Login), (ctx) =>
  expectTypeOf(ctx.state.dto.body).toEqualTypeOf<Login>(),
);
router.post('/', plainAuth, bodyParser(), validate(Login), (ctx) =>
  expectTypeOf(ctx.state.dto.body).toEqualTypeOf<Login>(),
);
new Router<{ user: string }>().post('/', validate(Login), (ctx) => {
  expectTypeOf(ctx.state.user).toBeString();
  expectTypeOf(ctx.state.dto.body).toEqualTypeOf<Login>();
});

router.post(
  '/',
  (_ctx, next) => next(),
  validate(Login),
  (ctx) => expectTypeOf(ctx.state.dto.body).toEqualTypeOf<Login>(),
);

// The router infers one state for a call: the first guard's. dtoOf gives the others'.
const login = validate(Login);
router.post('/:id', byId, login, (ctx) => {
  expectTypeOf(ctx.state.dto.params.id).toBeNumber();
  expectTypeOf(dtoOf(ctx, login).body).toEqualTypeOf<Login>();
});
router.use(byId).use('/a', login);
new Koa()
  .use(problemHandler())
  .use(byId)
  .use((ctx) => expectTypeOf(ctx.state.dto.params.id).toBeNumber());

const handler: Handler<typeof koaGuard> = (ctx) => {
  expectTypeOf(ctx.state.dto.body).toEqualTypeOf<Login>();
};
router.post('/:id', auth, koaGuard, handler);

createValidate({
  context: (ctx) => ({ path: ctx.path }),
  onError: (problem, ctx) => (ctx.body = problem.errors),
});

// @ts-expect-error a plain object names sources
validate({ email: t.string() });
