import { Mode } from '../../../core/model/mode';
import type { Dtos } from '../../../core/request/check';
import { placesOf, placesUnder } from '../../../core/request/places';
import { keysDeclaredBy, type SharedKeys } from '../../../core/request/shared-keys';
import { isPlainObject, objectFrom, type Dictionary } from '../../../core/values/objects';
import type { Exchange } from '../request/exchange';
import { paramsOf } from '../request/params';
import type { Loader } from './spec';

/** One call of a loader's function. */
export interface Load {
  readonly loader: Loader;
  /** The calls that gave the values of the loaders which it uses. */
  readonly used: readonly Load[];
  /** The path's params that it may read, as they were sent. */
  readonly params: Dictionary;
  readonly dtos: Dtos;
  /** It rejects if the function has. */
  readonly done: Promise<void>;
  value: unknown;
}

/** What the loaders have done for one request, in all its guards. */
export class Loads {
  readonly all: Load[] = [];
  /** By loader, the call that the latest guard has passed. */
  readonly passed = new Map<Loader, Load>();

  /** The keys that they declare. A strict guard does not reject those. */
  get sharedKeys(): SharedKeys {
    return keysDeclaredBy(
      this.all.flatMap(({ loader, dtos }) =>
        loader.spec.sources.map((source) => ({ source, dto: dtos[source.name] })),
      ),
    );
  }

  /** The calls that had the same values from other loaders. */
  earlier(loader: Loader, used: readonly Load[]): Load[] {
    return this.all.filter(
      (load) => load.loader === loader && load.used.every((each, index) => each === used[index]),
    );
  }
}

const loadsByRequest = new WeakMap<object, Loads>();

/** For Express's `req` or Koa's `ctx`. Undefined until a loader has run. */
export const loadsOf = (request: object): Loads | undefined => loadsByRequest.get(request);

export function startLoads(subject: object, { req }: Exchange): Loads {
  const loads = loadsOf(subject) ?? new Loads();
  // The type of `of` cannot tell Koa's `ctx.req` from Express's `req`.
  loadsByRequest.set(subject, loads).set(req, loads);
  return loads;
}

/** The params that a loader's result may depend on. A third-party schema may read any. */
export function paramsReadBy({ spec }: Loader, exchange: Exchange): Dictionary {
  const source = spec.sources.find(({ name }) => name === 'params');
  if (!source) return {};
  const places = placesOf(source.definition, Mode.of('path'));
  return objectFrom(
    Object.entries(paramsOf(exchange)).filter(([name]) => placesUnder(places, name).length > 0),
  );
}

/** It does not look inside a value, where private members could hide a difference. */
export const hasSameEntries = (a: unknown, b: unknown): boolean =>
  isPlainObject(a) &&
  isPlainObject(b) &&
  Reflect.ownKeys(a).length === Reflect.ownKeys(b).length &&
  Reflect.ownKeys(a).every((key) => key in b && Object.is(a[key as string], b[key as string]));
