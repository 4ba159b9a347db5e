import { DefinitionError } from '../issues/errors';
import { FROM_OTHER_COPY, isOtherCopySchema } from '../model/copies';
import { bare, findDefinition, nativeInputsOf, type Definition } from '../model/definition';
import type { Fields, FieldsOutput, Flat, Infer, Schema, WhileGeneric } from '../model/infer';
import { Mode, type Source } from '../model/mode';
import { isStandardSchema, type StandardSchema } from '../model/standard';
import { listOf, shapeOf, typesIn } from '../model/structure';
import { callsUser, verify } from '../parse/verify';
import { definitionOfAny } from '../types/shape';
import { UNKNOWN } from '../types/unknown';
import { hasBrand, isPlainObject } from '../values/objects';
import type { AuthSource } from './auth';
import { fileBodyOf, type FileBody } from './files';
import { rootMode } from './list-spellings';
import { namesAt, placesOf } from './places';
import { PROBLEM_RESPONSE } from './problem';

/** In the order that they are checked. */
export const SOURCE_NAMES = [
  'params',
  'query',
  'headers',
  'cookies',
  'signedCookies',
  'body',
] as const;

export type SourceName = (typeof SOURCE_NAMES)[number];

/** What checks one part of a request: a struct, a type, a plain shape or any Standard Schema. */
export type SourceSchema = Schema | StandardSchema | Fields;

/** A schema for each part of a request that is to be checked, and the source of its user. */
export type Sources<Subject = unknown> = {
  readonly [Name in SourceName | 'auth']?: Name extends 'auth'
    ? AuthSource<unknown, Subject>
    : SourceSchema;
};

/** What may stand in a spec under a key of your choice. `Subject` is Express's `req` or Koa's `ctx`. */
export interface LoaderSource<Value = unknown, Subject = unknown> {
  /** For the compiler alone. */
  '~loader'(subject: Subject): Value;
}

/** It is an index and no condition, so that generic code knows the output of an `S extends Schema`. */
type OutputOf<S> = { own: Infer<S>; other: OtherOutput<S> }[S extends Schema ? 'own' : 'other'];

type OtherOutput<S> = S extends Schema
  ? never
  : S extends StandardSchema<infer Output>
    ? Output
    : S extends AuthSource<infer User>
      ? User
      : S extends LoaderSource<infer Value>
        ? Value
        : FieldsOutput<S>;

/** The DTOs that a guard gives, by source. */
export type DtosOf<Spec> = Spec extends Schema | StandardSchema
  ? { readonly body: OutputOf<Spec> }
  : Flat<{ readonly [Name in keyof Spec]: OutputOf<Spec[Name]> }>;

/** What `validate` and `loader` take. Without `object`, a spec would need a key of `Sources`. */
export type AnySpec<Subject> = Schema | StandardSchema | (Sources<Subject> & object);

/** Makes a key that names no source an error of the compiler's, unless a loader stands under it. */
type OnlySources<Spec, Subject> = Spec extends Schema | StandardSchema
  ? unknown
  : Spec extends (...args: never) => unknown
    ? never
    : {
        readonly [Key in Exclude<keyof Spec, keyof Sources>]: Key extends 'context' | 'signal'
          ? never
          : LoaderFor<Spec[Key], Subject>;
      };

/** With `never` for what is no loader, the error for a misspelt source stays short. */
type LoaderFor<Given, Subject> =
  | (Given extends LoaderSource ? LoaderSource<unknown, Subject> : never)
  | WhileGeneric<Given, LoaderSource<unknown, Subject>>;

/** The first parameter of `validate`. It is an alias so that a wrapper's `Spec` is inferred through it. */
export type CheckedSpec<Spec, Subject> = Spec &
  (OnlySources<Spec, Subject> | WhileGeneric<Spec, unknown>);

export const DEFAULT_SOURCE: Readonly<Record<SourceName, Source>> = {
  params: 'path',
  query: 'text',
  headers: 'header',
  cookies: 'cookie',
  signedCookies: 'cookie',
  body: 'json',
};

/** A route's `strict` option applies to the body and the query. */
export const sourceMode = (name: SourceName, source: Source, strict: boolean): Mode =>
  rootMode(source, strict && (name === 'body' || name === 'query'));

/** One part of a request, with its verified schema. */
export interface GuardedSource {
  readonly name: SourceName;
  /** For a third-party schema, `t.unknown()`, which applies the limits first. */
  readonly definition: Definition;
  readonly thirdParty: StandardSchema | undefined;
  /** The wire names that have brackets of their own, longest first. */
  readonly wholeNames: readonly string[];
  readonly hasList: boolean;
  readonly hasCsv: boolean;
  /** Present where the type takes nothing but a file. */
  readonly fileBody?: FileBody | undefined;
}

export const runsUserCode = ({ thirdParty, definition }: GuardedSource): boolean =>
  thirdParty !== undefined ||
  typesIn(definition).some((type) => callsUser(type) || type.serialize !== undefined);

export function guardedSource(
  name: SourceName,
  schema: unknown,
  label: string = name,
): GuardedSource {
  if (!findDefinition(schema) && isStandardSchema(schema)) {
    if (isOtherCopySchema(schema)) throw new DefinitionError(`${label} ${FROM_OTHER_COPY}`);
    return {
      name,
      definition: bare(UNKNOWN),
      thirdParty: schema,
      wholeNames: [],
      hasList: false,
      hasCsv: false,
    };
  }
  if (!findDefinition(schema) && (!isPlainObject(schema) || hasBrand(schema, PROBLEM_RESPONSE))) {
    throw new DefinitionError(
      `${label} must be a struct, a type, a plain shape or a Standard Schema`,
    );
  }
  const definition = definitionOfAny(schema);
  const mode = Mode.of(DEFAULT_SOURCE[name]);
  verify(definition, mode, shapeOf(definition)?.name ?? label);
  if (name !== 'body' && !nativeInputsOf(definition).includes('object')) {
    throw new DefinitionError(
      `${name} has keys, so it needs a struct or a shape. For a body with a field named ${name}, use t.object({ ${name} })`,
    );
  }
  const wholeNames = namesAt(placesOf(definition, mode))
    .filter((wireName) => wireName.includes('['))
    .sort((a, b) => b.length - a.length);
  const lists = typesIn(definition).flatMap((type) => listOf(type) ?? []);
  const hasCsv = lists.some(({ isCsv }) => isCsv);
  return {
    name,
    definition,
    thirdParty: undefined,
    wholeNames,
    hasList: lists.length > 0,
    hasCsv,
    fileBody: fileBodyOf(definition),
  };
}
