import type { Context } from '../../../core/model/info';
import type { Run } from '../../../core/model/run';
import { checkSources, type Dtos } from '../../../core/request/check';
import { isProblem, problem } from '../../../core/request/http-problem';
import { isErrorStatus } from '../../../core/request/problem';
import { ALL_KEYS } from '../../../core/request/shared-keys';
import { isReply } from '../../../core/response/reply';
import type { Dictionary } from '../../../core/values/objects';
import type { AuthCheck } from '../auth/sources';
import { hasSameEntries, paramsReadBy, startLoads, type Load, type Loads } from '../loaders/loads';
import type { Loader, Spec } from '../loaders/spec';
import type { Exchange } from '../request/exchange';
import { Lifetime, withSignal } from '../send/lifetime';
import type { Sender } from '../send/sender';
import { ServerFailure, toServerError, unlessError } from '../send/server-error';
import type { GuardOptions, Settings } from './options';
import { runFor, type SourceReader } from './source-reader';

/** A loader's sources have issues. */
export class InvalidSources extends Error {
  constructor(readonly run: Run) {
    super();
  }
}

/** The request needs no response any more: its client has left, or other code has responded. */
export class Abandoned extends Error {}

/** How one guard runs its loaders. */
export interface LoaderSetup<Subject> {
  readonly settings: Settings<GuardOptions<Subject, unknown>>;
  readonly readers: ReadonlyMap<Loader, SourceReader>;
}

/** Runs one guard's loaders for one request. It throws at the first one that does not pass. */
export class Loading<Subject> {
  readonly lifetime: Lifetime;
  /** The loader that has thrown, if one has. */
  failed: Loader | undefined;
  private readonly loads: Loads;
  private readonly hadResponded: boolean;
  /** What this guard has asked already, however many of its loaders use it. */
  private readonly seen = new Map<Loader, Load>();
  private readonly users = new Map<AuthCheck, unknown>();

  constructor(
    private readonly setup: LoaderSetup<Subject>,
    private readonly exchange: Exchange,
    private readonly sender: Sender,
    private readonly subject: Subject & object,
  ) {
    this.lifetime = new Lifetime(exchange);
    this.loads = startLoads(subject, exchange);
    sender.watch();
    this.hadResponded = sender.hasResponded(undefined);
  }

  /** The values of a guard's loaders, by key. `user` is from its own `auth`. */
  async valuesOf({ auth, loaders }: Spec, user: unknown): Promise<Dictionary> {
    if (auth) this.users.set(auth, user);
    return valuesByKey(loaders, await this.passAll(loaders));
  }

  private async passAll(loaders: Spec['loaders']): Promise<Load[]> {
    const loads: Load[] = [];
    for (const [key, loader] of loaders) {
      loads.push(this.seen.get(loader) ?? (await this.pass(key, loader)));
    }
    return loads;
  }

  private async pass(key: string, loader: Loader): Promise<Load> {
    const { exchange, subject, users, loads } = this;
    const { auth, loaders } = loader.spec;
    loads.passed.delete(loader);
    try {
      if (auth && !users.has(auth)) {
        users.set(auth, (await auth.authenticate(exchange, subject)).user);
      }
      const load = await this.findOrStart(key, loader, await this.passAll(loaders));
      await load.done;
      this.seen.set(loader, load);
      loads.passed.set(loader, load);
      return load;
    } catch (error) {
      this.failed ??= loader;
      throw error;
    }
  }

  private async findOrStart(key: string, loader: Loader, used: readonly Load[]): Promise<Load> {
    const earlier = this.loads.earlier(loader, used);
    const params = paramsReadBy(loader, this.exchange);
    const same = earlier.find((load) => hasSameEntries(load.params, params));
    if (same) return same;

    const dtos = await this.checkSourcesOf(loader);
    // Only its result shows which of the params a third-party schema reads.
    const alike = earlier.find((load) => hasSameEntries(load.dtos.params, dtos.params));
    if (alike) return alike;

    const { auth, loaders } = loader.spec;
    const input = {
      ...(auth && { auth: this.users.get(auth) }),
      ...valuesByKey(loaders, used),
      ...dtos,
    };
    const load: Load = {
      loader,
      used,
      params,
      dtos,
      value: undefined,
      done: this.call(key, loader, input).then((value) => void (load.value = value)),
    };
    this.loads.all.push(load);
    return load;
  }

  private async checkSourcesOf(loader: Loader): Promise<Dtos> {
    const { settings, readers } = this.setup;
    const reader = readers.get(loader) as SourceReader;
    const inputs = reader.head(this.exchange);
    if (reader.body) inputs.push(await reader.body.read(this.exchange));
    const [context] = loader.readsContext ? await this.earlyContext() : [];
    const run = runFor(settings, context);
    const dtos = await checkSources(loader.spec.sources, inputs, settings, run, ALL_KEYS);
    if (run.issueCount > 0) throw new InvalidSources(run);
    return dtos;
  }

  /** The function may count on a loader that has not run yet. So its failure counts only if a rule reads the context. */
  private async earlyContext(): Promise<[Context | undefined]> {
    try {
      return [unlessError(await this.setup.settings.context?.(this.subject))];
    } catch (error) {
      const get = (): never => {
        throw error;
      };
      return [new Proxy({}, { get, has: get, ownKeys: get })];
    }
  }

  private async call(key: string, { load }: Loader, input: object): Promise<unknown> {
    this.stopIfResponded();
    let value: unknown;
    try {
      value = unlessError(await load(withSignal(input, this.lifetime), this.subject));
      // As a value, a reply that was meant to reject would let the handler run.
      if (isReply(value)) throw new Error('it has returned a reply. To reject, return a problem');
    } catch (error) {
      if (isProblem(error)) throw error;
      if (this.lifetime.isAbort(error)) throw new Abandoned();
      throw failureOf(key, error);
    }
    this.stopIfResponded();
    const { req, res } = this.exchange;
    if ((res && value === res) || (value === this.subject && value !== req)) {
      const cause = new Error(
        'it has returned res or ctx, and has not responded. To reject, return a problem',
      );
      throw failureOf(key, cause);
    }
    return value;
  }

  /** A timeout may have, or a loader that rejects as middleware would. */
  private stopIfResponded(): void {
    const { sender } = this;
    if (sender.hasEnded() || (!this.hadResponded && sender.hasResponded(undefined))) {
      throw new Abandoned();
    }
    const status = sender.assignedStatus();
    if (isErrorStatus(status)) throw problem(status);
  }
}

const failureOf = (key: string, cause: unknown): ServerFailure =>
  new ServerFailure(toServerError(cause, `The loader ${key} has failed`));

const valuesByKey = (loaders: Spec['loaders'], loads: readonly Load[]): Dictionary =>
  Object.fromEntries(loaders.map(([key], index) => [key, loads[index]?.value]));
