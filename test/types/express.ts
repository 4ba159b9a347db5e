import { expectTypeOf } from 'expect-type';
import express, {
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import multer from 'multer';
import { t } from 'structgate';
import {
  audit,
  createValidate,
  docs,
  dtoOf,
  problemHandler,
  validate,
  type AuditFinding,
  type DocumentFinding,
  type Handler,
} from 'structgate/express';
import * as v from 'valibot';
import { z } from 'zod';
import { expressGuard, Login } from './guards';

const app = express();
declare const auth: RequestHandler;
declare const plainAuth: (req: Request, res: Response, next: NextFunction) => void;
declare const withUser: (
  req: Request,
  res: Response<unknown, { user: string }>,
  next: NextFunction,
) => void;
const byId = validate({ params: { id: t.int() } });
const paged = validate({ query: { page: t.int().default(1) } });

app.post('/:name', validate(Login), (req, res) => {
  expectTypeOf(req.dto).toEqualTypeOf<{ readonly body: Login }>();
  expectTypeOf(res.locals.dto.body).toEqualTypeOf<Login>();
  expectTypeOf(req.params.name).toBeString();
  res.locals.anything = 1;
  // @ts-expect-error only validated sources are there
  res.json(req.dto.query);
  // @ts-expect-error a DTO is immutable
  req.dto.body.email = '';
});

// Behind and before other middleware
app.post('/', auth, validate(Login), (req) => expectTypeOf(req.dto.body).toEqualTypeOf<Login>());
app.post('/', plainAuth, express.json(), multer().none(), validate(Login), auth, (req) =>
  expectTypeOf(req.dto.body).toEqualTypeOf<Login>(),
);
app.post('/', withUser, validate(Login), (req, res) => {
  expectTypeOf(req.dto.body).toEqualTypeOf<Login>();
  expectTypeOf(res.locals.user).toBeString();
});
app.post(
  '/:name',
  (req, _res, next) => {
    next(req.params.name);
  },
  validate(Login),
  (req) => expectTypeOf(req.dto.body).toEqualTypeOf<Login>(),
);
app
  .route('/')
  .post(auth, validate(Login), (req) => expectTypeOf(req.dto.body).toEqualTypeOf<Login>());
express
  .Router()
  .put('/', validate(Login), (req) => expectTypeOf(req.dto.body).toEqualTypeOf<Login>());

// Several guards
app.post('/:id', byId, validate(Login), (req) => {
  expectTypeOf(req.dto).toEqualTypeOf<{
    readonly params: { readonly id: number };
    readonly body: Login;
  }>();
});
app.post('/:id', auth, byId, validate(Login), (req) =>
  expectTypeOf(req.dto.params.id).toBeNumber(),
);
app.post('/:id', byId, auth, validate(Login), (req) =>
  expectTypeOf(req.dto.body).toEqualTypeOf<Login>(),
);
app.post('/:id', byId, paged, validate(Login), (req) =>
  expectTypeOf(req.dto.query.page).toBeNumber(),
);
app.post('/', validate(Login), validate(t.int()), (req) => expectTypeOf(req.dto.body).toBeNumber());
app.post('/', [byId, paged], (req: Request) =>
  expectTypeOf(dtoOf(req, paged).query.page).toBeNumber(),
);
export const shared: RequestHandler[] = [auth, byId, validate(Login)];
app.route('/').post(byId, paged, (req) => expectTypeOf(dtoOf(req, paged).query.page).toBeNumber());
app
  .use(byId)
  .use('/a', paged)
  .use(problemHandler())
  .use(docs(app, { info: { title: '', version: '' } }));

// Routes without a guard are as they were
app.get('/:name', auth, auth, (req, res) => {
  expectTypeOf(req.dto).toBeUnknown();
  res.json(req.params.name);
});

declare function typedBody<Body>(sample: Body): RequestHandler<object, unknown, Body>;
app.post('/', express.json(), typedBody(1 + 1), (req) => expectTypeOf(req.body).toBeNumber());
app.use((error: unknown, _req: Request, _res: Response, next: NextFunction) => {
  next(error);
});
app.use((req, res) => res.json(req.query));

// A handler in another file
const handler: Handler<typeof expressGuard> = (req) => {
  expectTypeOf(req.dto.params.id).toBeNumber();
};
app.post('/:id', expressGuard, handler);
app.post('/:id', auth, expressGuard, handler);
app.post('/:id', byId, validate(Login), handler);
// @ts-expect-error the guard does not give what the handler needs
app.post('/:id', paged, handler);
// @ts-expect-error the guard gives another body
app.post('/:id', validate(t.int()), handler);

// Other schemas
app.post('/', validate(z.object({ a: z.string() })), (req) =>
  expectTypeOf(req.dto.body).toEqualTypeOf<{ a: string }>(),
);
app.post('/', validate({ query: v.object({ a: v.number() }) }), (req) =>
  expectTypeOf(req.dto.query.a).toBeNumber(),
);

createValidate({
  context: (req) => ({ url: req.originalUrl }),
  onError: (problem, _req, res) => res.json(problem.errors),
});

// @ts-expect-error a plain object names sources
validate({ email: t.string() });
// @ts-expect-error one of the keys is no source
validate({ body: Login, querry: Login });
// @ts-expect-error no such body type
validate(Login, { accepts: ['xml'] });

// An overload of ours must not give a generic wrapper's handler its parameters.
const caught =
  <Req extends Request, Res extends Response>(handler: (req: Req, res: Res) => Promise<unknown>) =>
  (req: Req, res: Res, next: NextFunction) =>
    void handler(req, res).catch(next);
express().get(
  '/',
  caught((req, res) => Promise.resolve(res.json(req.query))),
);

// Only a document can lack an operation, so a table of the other codes stays complete.
expectTypeOf(audit(express(), { document: {} })).toEqualTypeOf<DocumentFinding[]>();
expectTypeOf<'missing_operation'>().toExtend<DocumentFinding['code']>();
expectTypeOf(audit(express(), { auth: true })).toEqualTypeOf<AuditFinding[]>();
