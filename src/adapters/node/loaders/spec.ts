import { DefinitionError } from '../../../core/issues/errors';
import { closestName } from '../../../core/issues/suggest';
import { FROM_OTHER_COPY } from '../../../core/model/copies';
import { findDefinition } from '../../../core/model/definition';
import { isStandardSchema } from '../../../core/model/standard';
import { scalarOf } from '../../../core/model/structure';
import { guardedSource, SOURCE_NAMES, type GuardedSource } from '../../../core/request/sources';
import type { Responder } from '../../../core/response/responder';
import type { Responses } from '../../../core/response/responses';
import { hasBrand, isPlainObject, type Dictionary } from '../../../core/values/objects';
import { AuthCheck, authCheckOf } from '../auth/sources';

/** The first argument of `validate` or `loader`, verified. It is worked through in this order. */
export interface Spec {
  readonly auth: AuthCheck | undefined;
  readonly loaders: readonly (readonly [key: string, loader: Loader])[];
  readonly sources: readonly GuardedSource[];
}

/** A loader is only a description. Each guard runs it with its own options. */
export interface Loader {
  readonly spec: Spec;
  readonly load: (input: object, subject: object) => unknown;
  readonly responses: Responses;
  readonly responder: Responder;
  /** Whether its sources have code of the user's, which is given the context. */
  readonly readsContext: boolean;
}

/** The mark of a loader, which is this copy's own if it has `OWN` too. */
export const LOADER = Symbol.for('structgate.loader');
export const OWN = Symbol('own');

const SOURCE_KEYS: readonly string[] = ['auth', ...SOURCE_NAMES];

/** An endpoint's input has `context` and `signal` already. */
const RESERVED_KEYS = [...SOURCE_KEYS, 'context', 'signal', '__proto__'];

/** `caller` is the function that was given it, for messages. */
export function specOf(given: unknown, caller: string): Spec {
  const spec = findDefinition(given) || isStandardSchema(given) ? { body: given } : given;
  const takes = `${caller}() takes a struct, a type, or an object with any of ${SOURCE_KEYS.join(', ')}`;
  if (!isPlainObject(spec)) {
    throw new DefinitionError(
      hasBrand(spec, LOADER) ? `A loader needs a key, as in ${caller}({ project })` : takes,
    );
  }
  const loaders = loadersIn(spec);
  const unknownKey = Object.keys(spec).find(
    (key) => !SOURCE_KEYS.includes(key) && !hasBrand(spec[key], LOADER),
  );
  if (unknownKey !== undefined) {
    throw new DefinitionError(
      `${takes}, and ${unknownKey} is none of them. ${adviceFor(unknownKey, spec[unknownKey])}`,
    );
  }
  const sources = SOURCE_NAMES.filter((name) => Object.hasOwn(spec, name)).map((name) =>
    guardedSource(name, spec[name]),
  );
  return { auth: 'auth' in spec ? authCheckOf(spec.auth) : undefined, loaders, sources };
}

/** It throws for one that would not run, since that may be an access check. */
function loadersIn(spec: Dictionary): Spec['loaders'] {
  const entries = Reflect.ownKeys(spec).map((key) => [key, spec[key as string]] as const);
  return entries
    .filter(([, value]) => hasBrand(value, LOADER))
    .map(([key, loader]) => {
      if (typeof key !== 'string' || RESERVED_KEYS.includes(key)) {
        throw new DefinitionError(`A loader cannot stand under ${String(key)}. Choose another key`);
      }
      if (!hasBrand(loader, OWN)) throw new DefinitionError(`The loader ${key} ${FROM_OTHER_COPY}`);
      return [key, loader as Loader];
    });
}

function adviceFor(key: string, value: unknown): string {
  if (value instanceof AuthCheck) return 'An auth source stands under the key auth';
  const meant = closestName(key, SOURCE_KEYS);
  const definition = findDefinition(value);
  // No source but the body can be a single value, so that is more likely a field.
  const isField = definition && scalarOf(definition) && meant !== 'body';
  if (meant && !isField) return `Did you mean ${meant}?`;
  return value === undefined || (typeof value === 'function' && !definition)
    ? 'Any other key needs what loader() returns'
    : `For the fields of a body, use t.object({ ${key} })`;
}

/** The loaders of a spec and those that they use, each once, in the order in which they run. */
export function allLoadersOf({ loaders }: Spec, found = new Set<Loader>()): Set<Loader> {
  for (const [, loader] of loaders) {
    if (!found.has(loader)) allLoadersOf(loader.spec, found).add(loader);
  }
  return found;
}
