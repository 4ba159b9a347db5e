import type { Context } from '../../../core/model/info';
import type { Run } from '../../../core/model/run';
import { checkSources, type CheckOptions } from '../../../core/request/check';
import { isProblem, type HttpProblem } from '../../../core/request/http-problem';
import type { SourceInput } from '../../../core/request/inputs';
import { problemFromIssues, problemOf, RejectionError } from '../../../core/request/problem';
import { ErrorFormat } from '../../../core/response/error-body';
import { ResponseFilter } from '../../../core/response/filter';
import { Responder } from '../../../core/response/responder';
import type { Responses } from '../../../core/response/responses';
import type { Dictionary } from '../../../core/values/objects';
import type { GuardFacts } from '../../../openapi/route';
import { challengeFor } from '../auth/sources';
import { checkSignature } from '../body/signature';
import { loadsOf } from '../loaders/loads';
import { allLoadersOf, specOf, type Loader, type Spec } from '../loaders/spec';
import type { BodySettings } from '../request/body-settings';
import type { Exchange } from '../request/exchange';
import { respellHeader } from '../request/head';
import { typesTaken } from '../request/media-type';
import { filesOf } from '../request/read-body';
import { discard } from '../request/stream';
import type { Lifetime } from '../send/lifetime';
import { languageFor, type Rejection } from '../send/rejection';
import type { Sender } from '../send/sender';
import { ServerFailure, toServerError, unlessError } from '../send/server-error';
import { jsonBytes } from '../send/text';
import { Abandoned, InvalidSources, Loading, type LoaderSetup } from './loading';
import type { GuardOptions, Settings } from './options';
import { bodySettingsOf, maxSignedBytesOf, runFor, SourceReader } from './source-reader';

/** One request at a guard. `Subject` is Express's `req` or Koa's `ctx`. */
export interface Visit<Subject> {
  readonly subject: Subject;
  readonly exchange: Exchange;
  readonly sender: Sender;
}

/** For a dry run, which tells more than a verdict. */
export interface Progress {
  inputs?: readonly SourceInput[];
  run?: Run;
}

/** A request that has passed. */
export interface Pass {
  /** With the user and the loaders' values. */
  readonly dtos: Dictionary;
  readonly context: Context | undefined;
  /** That of the loaders' signal. */
  readonly lifetime: Lifetime | undefined;
}

/** All that a guard does, other than talking to its framework. */
export class Gate<Subject = never> implements LoaderSetup<Subject> {
  readonly spec: Spec;
  readonly responder: Responder;
  /** For each loader, at any depth. */
  readonly readers: ReadonlyMap<Loader, SourceReader>;
  /** The keys of the user and the loaders' values, which a log of the DTOs must not show. */
  readonly hiddenKeys: readonly string[];
  /** With `filterResponses` and a 2xx. */
  readonly filter: ResponseFilter | undefined;
  private readonly reader: SourceReader;
  private readonly format: ErrorFormat | undefined;
  private readonly bodySettings: BodySettings;
  private readonly maxSignedBytes: number;

  /** `ownResponses` are the route's, without those of its app. */
  constructor(
    private readonly given: unknown,
    readonly settings: Settings<GuardOptions<Subject, unknown>> & CheckOptions,
    private readonly ownResponses: Responses = {},
  ) {
    const { responses = {}, strictResponses = false, errorBody } = settings;
    this.responder = new Responder(responses, ownResponses, { keep: jsonBytes }, strictResponses);
    this.format = errorBody && new ErrorFormat(errorBody);
    if (settings.filterResponses) {
      this.filter = ResponseFilter.of(responses, strictResponses, errorBody?.schema);
    }
    this.spec = specOf(given, 'validate');
    this.hiddenKeys = [
      ...(this.spec.auth ? ['auth'] : []),
      ...this.spec.loaders.map(([key]) => key),
    ];

    const loaders = [...allLoadersOf(this.spec)];
    const sources = [...loaders, this].flatMap((each) => each.spec.sources);
    this.bodySettings = bodySettingsOf(sources, settings);
    this.maxSignedBytes = maxSignedBytesOf(sources, settings);
    this.reader = new SourceReader(this.spec.sources, this.bodySettings);
    this.readers = new Map(
      loaders.map((each) => [each, new SourceReader(each.spec.sources, this.bodySettings)]),
    );
  }

  /** The same gate, which also notes the keys that it drops. */
  forDryRun(): Gate<Subject> {
    return new Gate(this.given, { ...this.settings, filterResponses: true, notesDropped: true });
  }

  /** Those of its loaders, and then its own. */
  get facts(): Omit<GuardFacts, 'isEndpoint'>[] {
    const { spec, settings } = this;
    const own = {
      sources: spec.sources,
      auth: spec.auth?.facts,
      strict: settings.strict,
      types: typesTaken(this.bodySettings),
      takesParsed: !settings.accepts,
      status: settings.status,
      rejection:
        typeof settings.onError === 'function' ? undefined : (this.format?.source ?? 'problem'),
      isLoader: false,
      hasOwnResponses: Object.keys(this.ownResponses).length > 0,
      filtersResponses: settings.filterResponses === true,
      verifies: settings.verify !== undefined,
      responses: settings.responses ?? {},
      operation: settings.openapi,
    } as const;
    const loaders = [...this.readers.keys()].map(({ spec: { sources, auth }, responses }) => ({
      ...own,
      sources,
      auth: auth?.facts,
      isLoader: true,
      hasOwnResponses: false,
      responses,
    }));
    return [...loaders, own];
  }

  /**
   * The DTOs, a rejection, or undefined for a request that needs no response any more.
   * It rejects only for the server's own errors, and then with a 500.
   * It notes in `progress` how far it has got.
   */
  async check(
    { exchange, sender, subject }: Visit<Subject>,
    progress?: Progress,
  ): Promise<Pass | Rejection | undefined> {
    const { settings, spec, reader } = this;
    const request = subject as Subject & object;
    const loading =
      spec.loaders.length > 0 ? new Loading(this, exchange, sender, request) : undefined;
    try {
      const signedIn = spec.auth && (await spec.auth.authenticate(exchange, request));
      const { verify } = settings;
      if (verify) {
        await checkSignature(exchange, this.maxSignedBytes, (bytes) => verify(bytes, subject));
      }
      const loaded = loading && (await loading.valuesOf(spec, signedIn?.user));

      const inputs = reader.head(exchange);
      const body = reader.body?.read(exchange);
      if (body) inputs.push(body instanceof Promise ? await body : body);
      if (progress) progress.inputs = inputs;
      const context: Context | undefined =
        settings.context && unlessError(await settings.context(subject));
      const run = runFor(settings, context);
      if (progress) progress.run = run;
      const sharedKeys = loadsOf(request)?.sharedKeys;
      const checking = checkSources(spec.sources, inputs, settings, run, sharedKeys);
      const dtos: Dictionary = checking instanceof Promise ? await checking : checking;
      if (run.issueCount > 0) {
        await filesOf(exchange.holder)?.remove();
        return this.rejectionOfIssues(run, exchange);
      }
      if (signedIn) dtos.auth = signedIn.user;
      if (loaded) Object.assign(dtos, loaded);
      return { dtos, context, lifetime: loading?.lifetime };
    } catch (error) {
      return this.stop(error, exchange, subject, loading?.failed);
    }
  }

  private async stop(
    error: unknown,
    exchange: Exchange,
    subject: Subject,
    loader: Loader | undefined,
  ): Promise<Rejection | undefined> {
    const files = filesOf(exchange.holder);
    const isRejected =
      error instanceof RejectionError || error instanceof InvalidSources || isProblem(error);
    await Promise.all([files?.remove(), (isRejected || files) && discard(exchange)]);

    if (error instanceof Abandoned) return undefined;
    if (error instanceof InvalidSources) return this.rejectionOfIssues(error.run, exchange);
    if (error instanceof RejectionError) {
      return { problem: problemOf(error.status, error.message), headers: {}, format: this.format };
    }
    if (isProblem(error)) return this.rejectionFor(error, subject, loader);
    throw error instanceof ServerFailure ? error.error : toServerError(error);
  }

  private rejectionOfIssues(run: Run, { req, headers: sent }: Exchange): Rejection {
    const { messages, headers } = languageFor(sent, this.settings);
    const issues = run.issues(messages).map((issue) => respellHeader(issue, req));
    const problem = problemFromIssues(this.settings.status, issues, run.truncated);
    return { problem, headers, format: this.format };
  }

  /** `loader` is the one that the problem comes from. */
  rejectionFor({ problem, headers }: HttpProblem, subject: Subject, loader?: Loader): Rejection {
    const { status } = problem;
    const fixed = {
      ...this.responder.problemHeaders(status),
      ...loader?.responder.problemHeaders(status),
    };
    // HTTP demands a challenge in every 401.
    const challenge = status === 401 ? challengeFor(subject as object) : undefined;
    return { problem, headers: { ...challenge, ...fixed, ...headers }, format: this.format };
  }
}
