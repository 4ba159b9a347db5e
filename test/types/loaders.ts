import Router from '@koa/router';
import { expectTypeOf } from 'expect-type';
import express, { type Request } from 'express';
import { Problem, problem, Struct, t, type EndpointHandler, type Loader } from 'structgate';
import {
  auth,
  dtoOf,
  loader,
  problemHandler,
  validate,
  type ProblemHandlerOptions,
} from 'structgate/express';
import * as koa from 'structgate/koa';

interface Post {
  id: number;
  // With these two, it has all that an Error needs.
  name: string;
  message: string;
}
declare function findPost(id: number): Promise<Post | undefined>;
class Comment extends Struct({ text: t.string() }) {}

const params = { id: t.int() };
export const post = loader(
  { params },
  async ({ params }) => (await findPost(params.id)) ?? problem(404),
  { responses: { 404: Problem } },
);
export const maybe = loader({ params }, ({ params }) => findPost(params.id));
export const ownPost = loader({ auth: auth.bearer(() => ({ id: 1 })), post }, (input) => {
  expectTypeOf(input).toEqualTypeOf<{
    readonly auth: { id: number };
    readonly post: Post;
    readonly signal: AbortSignal;
  }>();
  return input.auth.id === 1 ? input.post : new Error('down');
});

declare const crash: { id: number; name: string; message: string; stack: string };
expectTypeOf(loader({}, () => crash)).toEqualTypeOf<Loader<typeof crash>>();

// What a hover shows.
expectTypeOf(post).toEqualTypeOf<Loader<Post>>();
expectTypeOf(ownPost).toEqualTypeOf<Loader<Post, Request>>();

export const guard = validate({ post: ownPost, maybe, body: Comment });
express().post('/:id', guard, (req) => {
  expectTypeOf(req.dto).toEqualTypeOf<{
    readonly post: Post;
    readonly maybe: Post | undefined;
    readonly body: Comment;
  }>();
  expectTypeOf(dtoOf(req, guard).post).toEqualTypeOf<Post>();
  expectTypeOf(post.of(req)).toEqualTypeOf<Post | undefined>();
});
export const handler: EndpointHandler<typeof guard> = ({ post }) => post.id;

// @ts-expect-error its params are its own
guard.handle(({ params }) => params);
// @ts-expect-error it gets no context
loader({}, ({ context }) => context);
// @ts-expect-error a source's name
validate({ query: post });
// @ts-expect-error a key of the handler's input
validate({ signal: post });
// @ts-expect-error it has no key
validate(post);

new Router().get('/:id', koa.validate({ post }), (ctx) => {
  expectTypeOf(ctx.state.dto.post).toEqualTypeOf<Post>();
  expectTypeOf(post.of(ctx)).toEqualTypeOf<Post | undefined>();
});
// @ts-expect-error its auth source takes Express's request
koa.validate({ ownPost });
// @ts-expect-error its function takes Koa's context
validate({ path: koa.loader({}, (_input, ctx) => ctx.path) });

export const finding = <Row extends object>(find: (id: number) => Promise<Row | undefined>) =>
  loader({ params }, async ({ params }) => (await find(params.id)) ?? problem(404));
export const showing = <Row>(row: Loader<Row>, show: (row: Row) => string) =>
  validate({ row }).handle(({ row }) => show(row));
showing(finding(findPost), ({ name }) => name);

// An endpoint fits a router of any state.
export const endpoint = koa.validate({ post }).handle(({ post }) => post.id);
new Router<unknown, { user: string }>().get('/', endpoint);
new Router<{ user: string }>().get('/', endpoint);

problemHandler({ onServerError: (error, req) => [error.message, req.originalUrl] });
koa.problemHandler({ onServerError: (error, ctx) => [error.message, ctx.state] });
declare const forBoth: ProblemHandlerOptions;
problemHandler(forBoth);
koa.problemHandler(forBoth);
problem(503, 'Later.', { extensions: { retryIn: 5 } });
