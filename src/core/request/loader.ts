import type { Flat } from '../model/infer';
import type { IsProblem } from './http-problem';
import type { DtosOf, LoaderSource } from './sources';

/** `AbortSignal`, with no need for the types of Node or of the DOM. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } }
  ? Instance
  : unknown;

/** What `loader` gives. Without a `Subject`, it serves both frameworks. */
export interface Loader<Value, Subject = unknown> extends LoaderSource<Value, Subject> {
  /** The value for a `req` or a `ctx`, or undefined if it has not passed this loader. */
  of(request: { readonly headers: object; readonly socket: object }): Value | undefined;
}

/** What a loader's function gets first: the DTOs of its sources, and the signal. */
export type LoaderInput<Spec> = Flat<DtosOf<Spec> & { readonly signal: Signal }>;

/** What is a value among the results of a loader's function. A record may have all the members of an Error, and more. */
export type Loaded<Result> = Result extends IsProblem
  ? never
  : [Result, keyof Result, keyof Error] extends [Error, keyof Error, keyof Result]
    ? never
    : Result;

/** `Subject` where the function or one of the sources uses it, and otherwise unknown. */
export type SubjectOf<Spec, Arguments extends readonly unknown[], Subject> =
  (Arguments['length'] extends 0 | 1 ? never : true) | UsesSubject<Spec[keyof Spec]> extends never
  ? unknown
  : Subject;

type UsesSubject<Source> = Source extends
  { '~auth'(subject: infer Subject): unknown } | { '~loader'(subject: infer Subject): unknown }
  ? unknown extends Subject
    ? never
    : true
  : never;
