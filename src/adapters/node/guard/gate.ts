import { DefinitionError } from '../../../core/issues/errors';
import { FROM_OTHER_COPY } from '../../../core/model/copies';
import type { Context } from '../../../core/model/info';
import { Mode } from '../../../core/model/mode';
import { Run } from '../../../core/model/run';
import { isStandardSchema } from '../../../core/model/standard';
import { shapesOf } from '../../../core/model/structure';
import { checkSources, type Dtos } from '../../../core/request/check';
import { needsFile } from '../../../core/request/files';
import { isProblem, type HttpProblem } from '../../../core/request/http-problem';
import type { SourceInput } from '../../../core/request/inputs';
import { problemFromIssues, problemOf, RejectionError } from '../../../core/request/problem';
import { guardedSources, type GuardedSource } from '../../../core/request/sources';
import { ErrorFormat } from '../../../core/response/error-body';
import { Responder } from '../../../core/response/responder';
import type { Responses } from '../../../core/response/responses';
import { isPlainObject } from '../../../core/values/objects';
import type { GuardFacts, PlacedGuard } from '../../../openapi/route';
import { authCheckOf, authFailure, challengeFor, type AuthCheck } from '../auth/sources';
import { BodyReader } from '../body/reader';
import { checkSignature } from '../body/signature';
import {
  type BodySettings,
  DEFAULT_MAX_BODY_BYTES,
  DEFAULT_MAX_UPLOAD_BYTES,
} from '../request/body-settings';
import type { Exchange } from '../request/exchange';
import { headInput, respellHeader } from '../request/head';
import { typesTaken } from '../request/media-type';
import { filesOf } from '../request/read-body';
import { discard } from '../request/stream';
import { languageFor, toServerError, unlessError, type Rejection } from '../send/rejection';
import { jsonBytes } from '../send/text';
import type { GuardOptions, Settings } from './options';

/** The key under which a guard keeps its gate. It survives in every framework's route table. */
export const GATE = Symbol.for('structgate.gate');

/** The mark of a guard that has a handler. */
export const ENDPOINT = Symbol('endpoint');

export function gateOf(middleware: unknown): Gate | undefined {
  const gate = (middleware as { [GATE]?: unknown } | undefined)?.[GATE];
  if (gate === undefined || gate instanceof Gate) return gate as Gate | undefined;
  throw new DefinitionError(`A guard ${FROM_OTHER_COPY}`);
}

const isEndpoint = (middleware: unknown): boolean => ENDPOINT in (middleware as object);

/** Whether any of a route's middleware may respond. */
export const hasHandler = (middleware: readonly unknown[]): boolean =>
  middleware.some((each) => !gateOf(each) || isEndpoint(each));

/** The guards among some middleware, as a document or an audit sees them. */
export const guardsIn = (
  middleware: readonly unknown[],
  place: Pick<PlacedGuard, 'isOwn' | 'params' | 'covers'>,
): PlacedGuard[] =>
  middleware.flatMap((each, index) => {
    const facts = gateOf(each)?.facts;
    if (!facts) return [];
    const auth = place.isOwn && isTooLate(middleware, index) ? undefined : facts.auth;
    return { ...facts, ...place, auth, isEndpoint: isEndpoint(each) };
  });

/** Whether one of a route's middleware stands behind its handler, where it protects nothing. */
function isTooLate(middleware: readonly unknown[], index: number): boolean {
  const before = middleware.slice(0, index);
  return before.some(isEndpoint) || (hasHandler(before) && !hasHandler(middleware.slice(index)));
}

const readsContentRange = ({ name, definition }: GuardedSource): boolean =>
  name === 'headers' &&
  shapesOf(definition).some(
    (shape) => shape.layout(Mode.of('header')).indexOf('content-range') !== undefined,
  );

/** A request that has passed. */
export interface Pass {
  readonly dtos: Dtos;
  readonly context: Context | undefined;
}

/** All that a guard does, other than talking to its framework. */
export class Gate<Subject = never> {
  readonly sources: readonly GuardedSource[];
  readonly responder: Responder;
  private readonly auth: AuthCheck | undefined;
  private readonly format: ErrorFormat | undefined;
  private readonly headSources: readonly GuardedSource[];
  private readonly bodySettings: BodySettings;
  private readonly bodyReader: BodyReader | undefined;
  /** The largest body that is read for its signature. */
  private readonly maxBytes: number;

  /** `ownResponses` are the route's, without those of its app. */
  constructor(
    spec: unknown,
    readonly settings: Settings<GuardOptions<Subject, unknown>>,
    private readonly ownResponses: Responses = {},
  ) {
    this.responder = new Responder(
      settings.responses ?? {},
      ownResponses,
      jsonBytes,
      settings.strictResponses,
    );
    this.format = settings.errorBody && new ErrorFormat(settings.errorBody);
    this.sources = guardedSources(spec);
    this.auth =
      isPlainObject(spec) && 'auth' in spec && !isStandardSchema(spec)
        ? authCheckOf(spec.auth)
        : undefined;
    this.headSources = this.sources.filter(({ name }) => name !== 'body');
    const body = this.sources.find(({ name }) => name === 'body');
    this.bodySettings = {
      ...settings,
      needsFile: !!body && !body.fileBody && !settings.verify && needsFile(body.definition),
      takesRanges: this.sources.some(readsContentRange),
    };
    this.bodyReader = body && new BodyReader(body, this.bodySettings);
    this.maxBytes = body?.fileBody
      ? (settings.uploads?.maxBytes ?? DEFAULT_MAX_UPLOAD_BYTES)
      : (settings.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES);
  }

  get facts(): Omit<GuardFacts, 'isEndpoint'> {
    const { sources, settings } = this;
    return {
      sources,
      auth: this.auth?.facts,
      strict: settings.strict,
      types: typesTaken(this.bodySettings),
      takesParsed: !settings.accepts,
      status: settings.status,
      rejection:
        typeof settings.onError === 'function' ? undefined : (this.format?.source ?? 'problem'),
      hasOwnResponses: Object.keys(this.ownResponses).length > 0,
      verifies: settings.verify !== undefined,
      responses: settings.responses ?? {},
      operation: settings.openapi,
    };
  }

  /** The DTOs or a rejection. It rejects only for the server's own errors, and then with a 500. */
  async check(exchange: Exchange, subject: Subject): Promise<Pass | Rejection> {
    const { req } = exchange;
    const { settings } = this;
    let signedIn: { readonly user: unknown } | undefined;
    try {
      if (this.auth) signedIn = await this.auth.authenticate(exchange, subject as object);
      const { verify } = settings;
      if (verify) await checkSignature(exchange, this.maxBytes, (bytes) => verify(bytes, subject));
      const inputs: SourceInput[] = this.headSources.map((source) =>
        headInput(source, exchange, settings),
      );
      if (this.bodyReader) inputs.push(await this.bodyReader.read(exchange));
      const context: Context | undefined =
        settings.context && unlessError(await settings.context(subject));
      const run = new Run().configure({
        maxErrors: settings.maxErrors,
        maxDepth: settings.maxDepth,
        context,
      });
      const checking = checkSources(this.sources, inputs, settings.strict, run);
      const dtos = checking instanceof Promise ? await checking : checking;
      if (signedIn) dtos.auth = signedIn.user;
      if (run.issueCount === 0) return { dtos, context };
      await filesOf(exchange.holder)?.remove();
      const { messages, headers } = languageFor(exchange.headers, settings);
      const issues = run.issues(messages).map((issue) => respellHeader(issue, req));
      return {
        problem: problemFromIssues(settings.status, issues, run.truncated),
        headers,
        format: this.format,
      };
    } catch (error) {
      const files = filesOf(exchange.holder);
      const isRejected = error instanceof RejectionError || isProblem(error);
      await Promise.all([files?.remove(), (isRejected || files) && discard(req)]);
      if (!isRejected) throw this.auth && !signedIn ? authFailure(error) : toServerError(error);
      if (isProblem(error)) return this.rejectionFor(error, subject);
      return { problem: problemOf(error.status, error.message), headers: {}, format: this.format };
    }
  }

  rejectionFor({ problem, headers }: HttpProblem, subject: Subject): Rejection {
    const fixed = this.responder.problemHeaders(problem.status);
    // HTTP demands a challenge in every 401.
    const challenge = problem.status === 401 ? challengeFor(subject as object) : undefined;
    return { problem, headers: { ...challenge, ...fixed, ...headers }, format: this.format };
  }
}
