import type { Flat, Schema, WhileGeneric } from '../model/infer';
import type { Context } from '../model/info';
import type { StandardSchema } from '../model/standard';
import type { IsProblem } from '../request/http-problem';
import type { Signal } from '../request/loader';
import type { ProblemResponse } from '../request/problem';
import type { Encodable } from '../types/encodable';
import type { SseEvent } from './items';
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

/** What an endpoint's function gets first: its guard's DTOs, the context and the signal. */
export type EndpointInput<G extends Gives<unknown>> = Flat<
  G['~dtos'] & {
    readonly context: Context;
    /** Aborts when the client leaves. A guard always gives it, and a test need not. */
    readonly signal?: Signal;
  }
>;

/** What `handle` gives its function, which always has the signal. */
export type GivenInput<G extends Gives<unknown>> = EndpointInput<G> & { readonly signal: Signal };

/** What it may return. `Own` is the framework's object, which says that it has responded by itself. */
export type EndpointResult<G, Own = never> = Returned<
  DeclaredBy<G, 'own'>,
  DeclaredBy<G, 'defaults'>,
  { self: Own }
>;

/** An endpoint's function that serves both frameworks: `EndpointHandler<typeof guard>`. */
export type EndpointHandler<G extends Gives<unknown>> = (
  input: EndpointInput<G>,
) => EndpointResult<G>;

/** `self` is what a function returns to say that it has responded by itself. */
export interface Framework {
  readonly self: unknown;
}

// A compiler error shows these two by their names, and does not spell out their unions.

/** `Promise` adds nothing to `PromiseLike`, but an error is then about its value, and not about `then`. */
export type Returned<Own, Defaults, On extends Framework> =
  | Result<Own, Defaults, On>
  | Promise<Result<Own, Defaults, On>>
  | PromiseLike<Result<Own, Defaults, On>>;

type Result<Own, Defaults, On extends Framework> = ResultOf<Own, Defaults> | On['self'];

export type DeclaredBy<G, Whose extends 'own' | 'defaults'> =
  G extends Responds<unknown, unknown>
    ? Parameters<NonNullable<G['~responses']>[Whose]>[0]
    : unknown;

type ResultOf<Own, Defaults> = [keyof Own | keyof Defaults] extends [never]
  ? unknown
  : | Replies<Own, keyof Own | keyof Defaults>
    | Replies<Omit<Defaults, keyof Own>, keyof Own | keyof Defaults>
    | PlainResult<Own, Successes>
    | IsProblem;

type Replies<All, Keys> = {
  [Key in keyof All]-?: Reply<StatusOf<Key, Keys>, BodyOf<All[Key]>>;
}[keyof All];

/** The statuses that a key stands for, among all the `Keys` that are declared. */
type StatusOf<Key, Keys> = Key extends 'default'
  ? Exclude<Hundred<3 | 4 | 5>, Numeric<Keys> | RangeOf<Keys>>
  : Key extends '4XX' | '5XX'
    ? Exclude<RangeOf<Key>, Numeric<Keys>>
    : Numeric<Key>;

type RangeOf<Key> = Key extends '4XX' ? Hundred<4> : Key extends '5XX' ? Hundred<5> : never;

type Hundred<First extends Digit> = Numeric<`${First}${Digit}${Digit}`>;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

type Numeric<Key> = Key extends `${infer Status extends number}` ? Status : Key & number;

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
  | (Spec extends DescribedResponse<infer S, infer MediaType>
      ? MediaType extends WithParameters<`${string}${'/json' | '+json'}`>
        ? Json<S> | (S extends null ? RawBody | Chunks : never)
        : string | RawBody | Items<S, MediaType>
      : Json<Spec>)
  | WhileGeneric<Spec, Encodable<Spec>>;

type Json<S> = (S extends ProblemResponse ? never : JsonBody<S>) | WhileGeneric<S, Encodable<S>>;

type WithParameters<Essence extends string> = `${Essence}${'' | `;${string}`}`;

/** Bytes, a Node or a web stream, or a Blob, a File or a fetch Response. */
type RawBody =
  | ArrayBufferView
  | ArrayBuffer
  | { readonly pipe: unknown }
  | { readonly pipeTo: unknown }
  | { readonly arrayBuffer: unknown };

type Items<S, MediaType> = [MediaType] extends [WithParameters<'text/event-stream'>]
  ? StreamOf<S, Json<S> | SseEvent<Json<S>>>
  : [MediaType] extends [WithParameters<'application/x-ndjson' | 'application/jsonl'>]
    ? StreamOf<S, Json<S>>
    : Chunks;

type StreamOf<S, Item> =
  ([S] extends [object] ? Sequence<Item> : Chunks) | WhileGeneric<S, Sequence<Item>>;

type Sequence<Item> = AsyncIterable<Item> | IterableIterator<Item>;

type Chunks = Sequence<string | ArrayBufferView | ArrayBuffer>;

export type JsonBody<S, Ours = Encodable<S>> = S extends null
  ? Nothing
  : S extends Schema
    ? Ours
    : S extends StandardSchema
      ? NonNullable<S['~standard']['types']> extends { readonly input: infer In }
        ? In
        : unknown
      : Ours;
