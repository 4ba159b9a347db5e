import type { Flat, Schema } from '../model/infer';
import type { Context } from '../model/info';
import type { StandardSchema } from '../schema/standard';
import type { Encodable } from '../types/encodable';
import type { Reply } from './reply';
import type { DescribedResponse } from './responses';

/**
 * Carries a guard's DTOs for the compiler. It is intersected with the middleware's type on purpose:
 * a plain function from a generic call is looked at too late to type the inline handlers beside it.
 */
export interface Gives<Dtos> {
  readonly '~dtos': Dtos;
}

/**
 * Carries the `responses` of a route, and those of its app, for the compiler. A method's parameters
 * are compared both ways, so a guard that is less exactly typed can stand in for another.
 */
export interface Responds<Own, Defaults> {
  readonly '~responses'?: { own(responses: Own): void; defaults(responses: Defaults): void };
}

/** What an endpoint's function gets first: its guard's DTOs, and the context. */
export type EndpointInput<G extends Gives<unknown>> = Flat<
  G['~dtos'] & { readonly context: Context }
>;

/** What it may return. `Own` is the framework's object, which says that it has responded by itself. */
export type EndpointResult<G, Own = never> = Awaitable<
  ResultOf<DeclaredBy<G, 'own'>, DeclaredBy<G, 'defaults'>> | Own
>;

/** An endpoint's function that serves both frameworks: `EndpointHandler<typeof guard>`. */
export type EndpointHandler<G extends Gives<unknown>> = (
  input: EndpointInput<G>,
) => EndpointResult<G>;

type Awaitable<Result> = Result | PromiseLike<Result>;

type DeclaredBy<G, Whose extends 'own' | 'defaults'> =
  G extends Responds<unknown, unknown>
    ? Parameters<NonNullable<G['~responses']>[Whose]>[0]
    : unknown;

type ResultOf<Own, Defaults> = [keyof Own | keyof Defaults] extends [never]
  ? unknown
  : Replies<Own> | Replies<Omit<Defaults, keyof Own>> | PlainResult<Own, Successes>;

type Replies<All> = {
  [Status in keyof All]: Reply<StatusOf<Status>, BodyOf<All[Status]>>;
}[keyof All];

type StatusOf<Key> = Key extends `${infer Status extends number}` ? Status : Key & number;

type Successes = [200, 201, 202, 203, 204, 205, 206, 207, 208, 226];

/** The body of the lowest 2xx. Without one, anything but a reply, which has to be declared. */
type PlainResult<Own, Statuses> = Statuses extends [infer Status extends number, ...infer Higher]
  ? [keyof Own & (Status | `${Status}`)] extends [never]
    ? PlainResult<Own, Higher>
    : BodyOf<Own[keyof Own & (Status | `${Status}`)]>
  : | Nothing
    | string
    | number
    | boolean
    | (object & { readonly '~reply'?: never; readonly then?: never });

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- what a function without a return gives
type Nothing = void | null;

type BodyOf<Spec> =
  Spec extends DescribedResponse<infer S, infer MediaType>
    ? MediaType extends `${string}${'/json' | '+json'}${'' | `;${string}`}`
      ? JsonBody<S>
      : string | ArrayBufferView | { readonly pipe: unknown } | { readonly pipeTo: unknown }
    : JsonBody<Spec>;

export type JsonBody<S, Ours = Encodable<S>> = S extends null
  ? Nothing
  : S extends Schema
    ? Ours
    : S extends StandardSchema
      ? NonNullable<S['~standard']['types']> extends { readonly input: infer In }
        ? In
        : unknown
      : Ours;
