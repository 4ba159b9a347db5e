export { audit, docs, openapi } from './openapi';
export { auth, createValidate, dryRun, dtoOf, loader, problemHandler, validate } from './validate';

export type { Problem, ProblemIssue } from '../../core/request/problem';
export type { Audit, AuditFinding, AuditOptions, DocumentFinding } from '../../openapi/audit';
export type { DocsOptions, OpenApiDocument, OpenApiOptions } from '../../openapi/types';
export type { DroppedKey, DryRunIssue, DryRunReport } from '../node/dry-run/report';
export type { LoaderMaker, LoaderOptions } from '../node/loaders/loader';
export type { ProblemHandlerOptions } from '../node/send/problem-handler';
export type { ProblemError } from '../node/send/rejection';
export type {
  DryRun,
  Endpoint,
  EndpointHandler,
  Guard,
  Handler,
  OnKoa,
  Validate,
  ValidateOptions,
} from './types';
