export { createValidate, dtoOf, problemHandler, validate } from './validate';

export type { Problem, ProblemIssue } from '../../core/request/problem';
export type { ProblemError } from '../node/refusal';
export type { Guard, Handler, Validate, ValidateOptions } from './types';
