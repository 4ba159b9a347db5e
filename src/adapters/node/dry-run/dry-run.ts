import { DefinitionError, ValidationError } from '../../../core/issues/errors';
import type { Issue, PathKey } from '../../../core/issues/issue';
import { missingKeys } from '../../../core/issues/missing-keys';
import { cutKey, fieldOf, pointerOf } from '../../../core/issues/path';
import { DEPTH_CEILING, pathOf, type LogEntry } from '../../../core/model/run';
import type { Problem } from '../../../core/request/problem';
import { runsUserCode } from '../../../core/request/sources';
import type { ResponseFilter } from '../../../core/response/filter';
import { MismatchError } from '../../../core/response/mismatch';
import type { Gate, Progress } from '../guard/gate';
import type { Adapter, Call } from '../guard/guard';
import { gateOf, isEndpoint } from '../guard/placed';
import type { Exchange } from '../request/exchange';
import { filesOf } from '../request/read-body';
import { notify } from '../send/observer';
import { copyOf } from './copy';
import { readOnlyExchange } from './exchange';
import { Mask } from './mask';
import {
  failureOf,
  hasNews,
  maskedIssue,
  type DroppedKey,
  type DryRunIssue,
  type DryRunReport,
} from './report';

/**
 * The request waits this long for the user's async code. Without a wait, a rule such as "this name
 * is free" would see what the handler has just stored. Without a limit, a rule could hang the request.
 */
const MAX_WAIT_MS = 250;

type Reporter<Subject> = (report: DryRunReport, subject: Subject) => unknown;

/** The middleware that `dryRun` returns. */
export function createDryRun<Subject>(
  adapt: Adapter<Subject>,
  guard: unknown,
  report: Reporter<Subject>,
): object {
  const gate = (gateOf(guard) as Gate<Subject> | undefined)?.forDryRun();
  if (!gate || typeof report !== 'function') {
    throw new DefinitionError('dryRun() takes a guard from validate(), and then a function');
  }
  if (isEndpoint(guard)) {
    throw new DefinitionError('dryRun() takes a guard without handle(), since it runs no handler');
  }
  const { spec, settings, filter } = gate;
  if (spec.auth ?? settings.verify ?? spec.loaders.length > 0) {
    throw new DefinitionError(
      'dryRun() lets every request pass, so it takes no guard with auth, verify or a loader. Put those in a guard of their own',
    );
  }
  const hasUserCode =
    settings.context !== undefined ||
    Object.keys(settings.parsers).length > 0 ||
    spec.sources.some(runsUserCode);

  const copiesResponse = filter?.responder.bodies.some(runsUserCode) ?? false;

  return adapt(async (call) => {
    const dryRun = new DryRun(gate, call, report, copiesResponse);
    const checking = dryRun.checkRequest(hasUserCode ? settings.maxDepth + 1 : 0);
    // Otherwise the app's data has been read already, and the request goes on in the same turn.
    if (hasUserCode) await withLimit(checking);
    if (!filter) return call.next();
    const earlier = hasUserCode ? undefined : checking;
    return call.sender.interceptJson(
      (value, status) => void dryRun.checkResponse(filter, value, status, earlier),
      () => call.next(),
    );
  });
}

const withLimit = (checking: Promise<void>): Promise<void> =>
  new Promise((resolve) => {
    const timer = setTimeout(resolve, MAX_WAIT_MS);
    void checking.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });

type Findings = Partial<Omit<DryRunReport, 'stage'>>;

/** One request at a dry run. Neither of its checks ever rejects. */
class DryRun<Subject> {
  private readonly progress: Progress = {};

  constructor(
    private readonly gate: Gate<Subject>,
    private readonly call: Call<Subject>,
    private readonly report: Reporter<Subject>,
    /** The user's code, or a third party's, gets the value of a response. */
    private readonly copiesResponse: boolean,
  ) {}

  /** `copyDepth` says how much of the body is copied first. */
  async checkRequest(copyDepth: number): Promise<void> {
    const { gate, call, progress } = this;
    const held = filesOf(call.exchange.holder);
    let exchange: Exchange | undefined;
    held?.hold();
    try {
      exchange = readOnlyExchange(call.exchange, copyDepth);
      const verdict = await gate.check({ ...call, exchange }, progress);
      const log = progress.run?.log ?? [];
      this.tell(
        'request',
        verdict && 'problem' in verdict
          ? this.findingsIn(verdict.problem, log)
          : { dropped: droppedIn(log).slice(0, gate.settings.maxErrors) },
      );
    } catch (error) {
      // None of the user's code can throw until the inputs are read.
      const { cause = error } = error as Error;
      this.tell('request', { failure: failureOf(cause, !progress.inputs && cause !== error) });
    } finally {
      held?.release();
      void (exchange && filesOf(exchange.holder)?.remove());
    }
  }

  private findingsIn({ status, errors = [] }: Problem, log: readonly LogEntry[]): Findings {
    const mask = new Mask(this.progress.inputs?.map(({ value, root = value }) => root) ?? []);
    // A problem that a rule has thrown has entries of its own.
    const issues = log.flatMap(({ issue }) => issue ?? []);
    const isBuiltIn = (index: number): boolean => {
      const { code, ownCode, message } = issues[index] ?? {};
      return (
        code === errors[index]?.code && code !== 'custom' && (ownCode ?? message) === undefined
      );
    };
    return {
      status,
      errors: errors.map((entry, index) => (isBuiltIn(index) ? entry : maskedIssue(entry, mask))),
    };
  }

  /** Its report waits for `earlier`, so that the two come in their order. */
  async checkResponse(
    filter: ResponseFilter,
    value: unknown,
    status: number,
    earlier: Promise<void> | undefined,
  ): Promise<void> {
    if (!filter.appliesTo(status)) return;
    const findings = await this.compare(filter, value, status).catch((error: unknown) => ({
      failure: failureOf(error, false),
    }));
    await earlier;
    this.tell('response', { status, ...findings });
  }

  /** It waits only if the schema has to, since a wrapper may change the value afterwards. */
  private async compare(filter: ResponseFilter, value: unknown, status: number): Promise<Findings> {
    const { maxErrors } = this.gate.settings;
    try {
      const given = this.copiesResponse ? copyOf(value, DEPTH_CEILING, new Map()) : value;
      const filtering = filter.write(given, status, this.progress.run?.context);
      const { data } = filtering instanceof Promise ? await filtering : filtering;
      return {
        dropped: missingKeys(value, data, maxErrors).map((path) => droppedKey('response', path)),
      };
    } catch (error) {
      if (!(error instanceof MismatchError)) throw error;
      const mask = new Mask([value]);
      const entries = mismatchesIn(error).slice(0, maxErrors);
      return {
        errors: entries.map((entry) =>
          entry.code === 'custom' ? maskedIssue(entry, mask) : entry,
        ),
      };
    }
  }

  private tell(stage: DryRunReport['stage'], findings: Findings): void {
    const report = { stage, errors: [], dropped: [], ...findings };
    if (hasNews(report)) {
      notify('The function of dryRun()', () => this.report(report, this.call.subject));
    }
  }
}

const droppedKey = (part: DroppedKey['in'], path: readonly PathKey[]): DroppedKey => ({
  in: part,
  field: fieldOf(path.map(cutKey)),
});

const droppedIn = (log: readonly LogEntry[]): DroppedKey[] =>
  log.flatMap((entry) => {
    const [part, ...path] = entry.deferred ? [] : pathOf(entry);
    return path.length > 0 ? droppedKey(part as DroppedKey['in'], path) : [];
  });

function mismatchesIn({ message, cause }: MismatchError): DryRunIssue[] {
  const issues: readonly Issue[] =
    cause instanceof ValidationError ? cause.issues : [{ path: [], code: 'custom', message }];
  return issues.map(({ path, ...rest }) => ({
    in: 'response',
    field: fieldOf(path),
    pointer: pointerOf(path),
    ...rest,
  }));
}
