import type { RequestHandler } from 'express';
import { auditRoutes, type Audit, type AuditOptions } from '../../openapi/audit';
import { buildDocument } from '../../openapi/document';
import { createSite } from '../../openapi/site';
import type { DocsOptions, OpenApiDocument, OpenApiOptions } from '../../openapi/types';
import { listRoutes } from './routes';

/** The OpenAPI 3.1 document of every guarded route of an app or a router. */
export const openapi = (app: object, options: OpenApiOptions): OpenApiDocument =>
  buildDocument(listRoutes(app, options), options);

/** Middleware that serves Swagger UI at `path`, and the document at `openapi.json` below it. */
export function docs(app: object, options: DocsOptions): RequestHandler {
  const site = createSite(options, (rest) => openapi(app, rest));
  return (req, res, next) => {
    const page = site(req, req.originalUrl);
    if (page) {
      page
        .then(({ status, headers, body }) => res.status(status).set(headers).send(body))
        .catch(next);
    } else next();
  };
}

/** What a review would find among the routes of an app or a router. An empty list is a pass. */
export const audit = ((app: object, options: AuditOptions = {}) =>
  auditRoutes(listRoutes(app, options, true), options)) as Audit;
