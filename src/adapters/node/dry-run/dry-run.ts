import { DefinitionError, ValidationError } from '../../../core/issues/errors';
import type { Issue, PathKey } from '../../../core/issues/issue';
import { missingKeys } from '../../../core/issues/missing-keys';
import { cutKey, fieldOf, pointerOf } from '../../../core/issues/path';
import type { Context } from '../../../core/model/info';
import { pathOf, type LogEntry } from '../../../core/model/run';
import { typesIn } from '../../../core/model/structure';
import { callsUser } from '../../../core/parse/verify';
import type { ResponseFilter } from '../../../core/response/filter';
import { MismatchError } from '../../../core/response/mismatch';
import type { Gate } from '../guard/gate';
import type { Adapter, Call } from '../guard/guard';
import { gateOf, isEndpoint } from '../guard/placed';
import type { Exchange } from '../request/exchange';
import { filesOf } from '../request/read-body';
import { notify } from '../send/observer';
import { readOnlyExchange } from './exchange';
import { Mask } from './mask';
import {
  failureOf,
  hasNews,
  reportedIssue,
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
  const runsUserCode =
    settings.context !== undefined ||
    Object.keys(settings.parsers).length > 0 ||
    spec.sources.some(
      ({ thirdParty, definition }) => thirdParty ?? typesIn(definition).some(callsUser),
    );

  return adapt(async (call) => {
    const dryRun = new DryRun(gate, call, report);
    const checking = dryRun.checkRequest(runsUserCode ? settings.maxDepth + 1 : 0);
    await (runsUserCode ? withLimit(checking) : checking);
    if (!filter) return call.next();
    return call.sender.interceptJson(
      (value, status) => void dryRun.checkResponse(filter, value, status),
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
  private context: Context | undefined;

  constructor(
    private readonly gate: Gate<Subject>,
    private readonly call: Call<Subject>,
    private readonly report: Reporter<Subject>,
  ) {}

  /** `copyDepth` says how much of the body is copied first. */
  async checkRequest(copyDepth: number): Promise<void> {
    const { gate, call } = this;
    const held = filesOf(call.exchange.holder);
    const roots: unknown[] = [];
    let log: readonly LogEntry[] = [];
    let exchange: Exchange | undefined;
    held?.hold();
    try {
      exchange = readOnlyExchange(call.exchange, copyDepth);
      const verdict = await gate.check({ ...call, exchange }, (inputs, run) => {
        roots.push(...inputs.map(({ value, root = value }) => root));
        ({ log, context: this.context } = run);
      });
      if (verdict && 'problem' in verdict) {
        const { status, errors = [] } = verdict.problem;
        const mask = new Mask(roots);
        this.tell('request', { status, errors: errors.map((entry) => reportedIssue(entry, mask)) });
      } else this.tell('request', { dropped: droppedIn(log).slice(0, gate.settings.maxErrors) });
    } catch (error) {
      this.fail('request', error, roots);
    } finally {
      held?.release();
      void (exchange && filesOf(exchange.holder)?.remove());
    }
  }

  async checkResponse(filter: ResponseFilter, value: unknown, status: number): Promise<void> {
    if (!filter.appliesTo(status)) return;
    try {
      this.tell('response', { status, ...(await this.compare(filter, value, status)) });
    } catch (error) {
      this.fail('response', error, [value], { status });
    }
  }

  /** It waits only if the schema has to, since a wrapper may change the value afterwards. */
  private async compare(filter: ResponseFilter, value: unknown, status: number): Promise<Findings> {
    const { maxErrors } = this.gate.settings;
    try {
      const filtering = filter.write(value, status, this.context);
      const { data } = filtering instanceof Promise ? await filtering : filtering;
      return {
        dropped: missingKeys(value, data, maxErrors).map((path) => droppedKey('response', path)),
      };
    } catch (error) {
      if (!(error instanceof MismatchError)) throw error;
      const mask = new Mask([value]);
      return {
        errors: mismatchesIn(error)
          .slice(0, maxErrors)
          .map((entry) => reportedIssue(entry, mask)),
      };
    }
  }

  private tell(stage: DryRunReport['stage'], findings: Findings): void {
    const report = { stage, errors: [], dropped: [], ...findings };
    if (hasNews(report)) {
      notify('The function of dryRun()', () => this.report(report, this.call.subject));
    }
  }

  private fail(
    stage: DryRunReport['stage'],
    error: unknown,
    roots: unknown[],
    findings?: Findings,
  ): void {
    // To look at a row can throw again.
    notify('dryRun()', () => {
      this.tell(stage, { ...findings, failure: failureOf(error, new Mask(roots)) });
    });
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
