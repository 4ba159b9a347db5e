import type { Middleware } from 'koa';
import { auditRoutes, type Audit, type AuditOptions } from '../../openapi/audit';
import { buildDocument } from '../../openapi/document';
import { createSite } from '../../openapi/site';
import {
  prefixesOf,
  type DocsOptions,
  type OpenApiDocument,
  type OpenApiOptions,
} from '../../openapi/types';
import { listRoutes, rememberRoutes } from './routes';

/** The OpenAPI 3.1 document of every guarded route of an app or a router. */
export const openapi = (app: object, options: OpenApiOptions): OpenApiDocument =>
  buildDocument(listRoutes(app, prefixesOf(options)), options);

/** Middleware that serves Swagger UI at `path`, and the document at `openapi.json` below it. */
export function docs(app: object, options: DocsOptions): Middleware {
  rememberRoutes(app);
  const site = createSite(options, (rest) => openapi(app, rest));
  return async (ctx, next) => {
    const page = await site(ctx.req, ctx.originalUrl);
    if (page) {
      ctx.status = page.status;
      ctx.body = page.body;
      ctx.set(page.headers);
    } else await next();
  };
}

/** What a review would find among the routes of an app or a router. An empty list is a pass. */
export const audit = ((app: object, options: AuditOptions = {}) =>
  auditRoutes(listRoutes(app, prefixesOf(options)), options)) as Audit;
