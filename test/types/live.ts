import Router from '@koa/router';
import { expectTypeOf } from 'expect-type';
import express from 'express';
import { Struct, t } from 'structgate';
import { dryRun, openapi, validate, type DryRunReport } from 'structgate/express';
import * as koa from 'structgate/koa';
import type { ZodTypeAny } from 'zod3';

class Note extends Struct({ text: t.string() }) {}

export const dry = dryRun(validate(Note, { responses: { 200: Note } }), (report, req) => {
  expectTypeOf(report).toEqualTypeOf<DryRunReport>();
  expectTypeOf(report.dropped[0]?.in).toExtend<'query' | 'body' | 'response' | undefined>();
  expectTypeOf(req.path).toBeString();
});
const app = express().post('/:id', dry, (req) => {
  expectTypeOf(req.dto).toBeUnknown();
  expectTypeOf(req.params.id).toBeString();
});
app.post('/', dry, validate(Note), (req) => void expectTypeOf(req.dto.body).toEqualTypeOf<Note>());

export const koaDry = koa.dryRun(koa.validate(Note), (_report, ctx) => ctx.path);
new Router<{ user: string }>().post(
  '/',
  koaDry,
  (ctx) => void expectTypeOf(ctx.state.user).toBeString(),
);

// @ts-expect-error a guard of the other framework
koa.dryRun(validate(Note), () => undefined);
// @ts-expect-error other middleware
dryRun(express.json(), () => undefined);

validate(Note, {
  filterResponses: true,
  rejectBlankQuery: true,
  onReject: ({ errors }, req) => [expectTypeOf(errors?.[0]?.cause).toBeUnknown(), req.path],
});

const info = { title: 'a', version: '1' };
openapi(app, { info, toJsonSchema: (schema: ZodTypeAny) => ({ title: schema.description }) });
openapi(app, { info, toJsonSchema: (_schema, { io }) => (io === 'input' ? {} : undefined) });
