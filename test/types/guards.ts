import { Struct, t } from 'structgate';
import * as express from 'structgate/express';
import * as koa from 'structgate/koa';

export class Login extends Struct({ email: t.string() }) {}

export const sources = { params: { id: t.int() }, body: Login };
export const expressGuard = express.validate(sources);
export const koaGuard = koa.validate(sources);
