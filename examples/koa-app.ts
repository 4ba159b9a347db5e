import Router from '@koa/router';
import Koa from 'koa';
import { docs, problemHandler, validate } from 'structgate/koa';
import { Account, info, registerOperation, RegisterRequest, Tracing } from './structs';

// Without `sensitive`, a prefix in another letter case would skip the guard from `use()`.
const router = new Router({ sensitive: true });

router.use(validate({ headers: Tracing }));

router.post('/register', validate(RegisterRequest, { openapi: registerOperation }), (ctx) => {
  const { fullName, domain } = ctx.state.dto.body;
  ctx.status = 201;
  ctx.body = new Account({ name: fullName, domain });
});

export const app = new Koa();

app.use(problemHandler());
app.use(docs(app, { info }));
app.use(router.routes());
