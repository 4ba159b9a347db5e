export { docs, openapi } from './openapi';
export { createValidate, dtoOf, problemHandler, validate } from './validate';

export type { Problem, ProblemIssue } from '../../core/request/problem';
export type { DocsOptions, OpenApiDocument, OpenApiOptions } from '../../openapi/types';
export type { ProblemError } from '../node/refusal';
export type { EndpointHandler, Guard, Handler, Validate, ValidateOptions } from './types';
