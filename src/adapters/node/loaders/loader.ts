import { DefinitionError, expectOptions } from '../../../core/issues/errors';
import { typesIn } from '../../../core/model/structure';
import { callsUser } from '../../../core/parse/verify';
import type {
  Loaded,
  Loader as TypedLoader,
  LoaderInput,
  SubjectOf,
} from '../../../core/request/loader';
import type { AnySpec, CheckedSpec } from '../../../core/request/sources';
import { Responder } from '../../../core/response/responder';
import { isResponseKey, type Responses } from '../../../core/response/responses';
import { isPlainObject } from '../../../core/values/objects';
import { jsonBytes } from '../send/text';
import { loadsOf } from './loads';
import { LOADER, OWN, specOf, type Loader, type Spec } from './spec';

/** The options of `loader`. */
export interface LoaderOptions {
  /** Its problems, by status. They go into the OpenAPI document of each route that uses it. */
  readonly responses?: Responses;
}

/** The type of `loader`. */
export type LoaderMaker<Subject> = <
  Given extends AnySpec<Subject>,
  Load extends (input: LoaderInput<Given>, subject: Subject) => unknown,
>(
  sources: CheckedSpec<Given, Subject>,
  load: Load,
  options?: LoaderOptions,
) => TypedLoader<Loaded<Awaited<ReturnType<Load>>>, SubjectOf<Given, Parameters<Load>, Subject>>;

/** What `loader` gives. */
class VerifiedLoader implements Loader {
  readonly [LOADER] = true;
  readonly [OWN] = true;
  readonly spec: Spec;
  readonly load: Loader['load'];
  readonly responses: Responses;
  readonly responder: Responder;
  readonly readsContext: boolean;

  constructor(spec: unknown, load: unknown, options: LoaderOptions = {}) {
    this.spec = specOf(spec, 'loader');
    if (typeof load !== 'function') {
      throw new DefinitionError('loader() takes its sources, and then a function');
    }
    this.load = load as Loader['load'];
    expectOptions('loader', options, ['responses']);
    const { responses = {} } = options;
    const isErrorKey = (key: string): boolean => isResponseKey(key) && !/^[23]/.test(key);
    if (!isPlainObject(responses) || !Object.keys(responses).every(isErrorKey)) {
      throw new DefinitionError(
        "A loader's responses must be by status, from 400 to 599, or by 4XX, 5XX or default",
      );
    }
    this.responses = responses;
    this.responder = new Responder(responses, {}, { keep: jsonBytes });
    this.readsContext = this.spec.sources.some(({ definition }) =>
      typesIn(definition).some(callsUser),
    );
  }

  of(request: object): unknown {
    return loadsOf(request)?.passed.get(this)?.value;
  }
}

/** One function serves both frameworks. Each adapter gives it its own types. */
export const loaderMaker =
  <Subject>(): LoaderMaker<Subject> =>
  (spec, load, options) =>
    new VerifiedLoader(spec, load, options) as never;
