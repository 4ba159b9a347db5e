import { DefinitionError } from '../issues/errors';
import { type Issue, type PathKey, type RawIssue, withCause } from '../issues/issue';
import { cutKey } from '../issues/path';
import { PlacedInfo, type Context, type Info } from './info';
import { pathlessIssue, type Messages } from './messages';
import type { Origin } from './origin';

export interface RunOptions {
  /** Given to rules, transforms and defaults. */
  readonly context?: Context;
  /** Messages by code, in place of the built-in ones. */
  readonly messages?: Messages;
  /** Checking stops after this many issues. 100 by default. */
  readonly maxErrors?: number;
  /** How deep objects and lists may nest. 64 by default, and never more than 256. */
  readonly maxDepth?: number;
}

export const DEFAULT_MAX_ERRORS = 100;
export const DEFAULT_MAX_DEPTH = 64;
/** Reading recurses, and this many levels fit on the stack with room to spare. */
export const DEPTH_CEILING = 256;

/** `1e400` is written back as 401 digits, so a megabyte of those would become 68. */
export const MAX_ADDED_DIGITS = 10_000_000;

export const NO_CONTEXT = Object.freeze({}) as Context;

/** What a reader returns in place of a value, once it has told the run why. */
export const FAIL = Symbol('fail');

/** Gives the value, undefined for an absent one, or FAIL. `depth` counts the containers around it. */
export type Reader = (input: unknown, run: Run, depth: number) => unknown;

/** A path that grows from the inside out, as each container puts its key in front. */
export interface Trail {
  readonly key: PathKey;
  readonly rest: Trail | undefined;
  /** The issue is of the type that has reported it with this path, and not of one of its parts. */
  readonly isOwn?: true;
}

/** What a rule has against a value, at a path below the rule's place. */
export interface RuleIssue {
  readonly issue: RawIssue;
  readonly path: readonly PathKey[];
}

/** An async rule that waits until everything else is valid. */
export interface Deferred {
  readonly judge: () => Promise<readonly RuleIssue[] | undefined>;
  /** For a rule across fields: the keys that it reads. */
  readonly keys?: readonly PathKey[];
}

/** An issue, a deferred rule, or with neither a dropped key. It has the part of its path that is known so far. */
export interface LogEntry {
  readonly issue: RawIssue | undefined;
  readonly deferred: Deferred | undefined;
  trail: Trail | undefined;
}

/** What reading an input gave, kept apart from the run until someone adopts it. */
export interface Outcome {
  readonly value: unknown;
  readonly log: readonly LogEntry[];
  readonly truncated: boolean;
  readonly addedDigits: number;
  readonly depth: number;
  readonly parent: unknown;
  readonly key: PathKey | undefined;
}

/** `isTrial` says that a union is trying one of its members on the object. */
export type KeyTest = (object: object, key: string, isTrial?: boolean) => boolean;

export type Memo = Map<Reader, Map<unknown, Outcome>>;

export function pathOf({ trail }: LogEntry, show = (key: PathKey): PathKey => key): PathKey[] {
  // A literal is sized exactly, and most paths have one key.
  const path = trail ? [show(trail.key)] : [];
  for (let step = trail?.rest; step; step = step.rest) path.push(show(step.key));
  return path;
}

export const trailOf = (path: readonly PathKey[]): Trail | undefined =>
  path.reduceRight<Trail | undefined>((rest, key) => ({ key, rest, isOwn: true }), undefined);

export function checkLimit(name: string, limit: number): number {
  if (limit >= 1 && (Number.isInteger(limit) || limit === Infinity)) return limit;
  throw new DefinitionError(`${name} must be a whole number of 1 or more`);
}

/** The state of one call to `parse`, or of one request. */
export class Run {
  log: LogEntry[] = [];
  issueCount = 0;
  /** Set once an issue or a rule was dropped for `maxErrors`. Containers then stop. */
  truncated = false;
  maxErrors = DEFAULT_MAX_ERRORS;
  maxDepth = DEFAULT_MAX_DEPTH;
  context: Context | undefined = undefined;
  root: unknown = undefined;
  /** The place of the value that is being read. Generated code sets it only for the user's code. */
  parent: unknown = undefined;
  key: PathKey | undefined = undefined;
  /** Present where the input only stands in for the raw data. */
  origin: Origin | undefined = undefined;
  /** The instance that `new` fills, or that `with` starts from. */
  instance: object | undefined = undefined;
  /** Present while a union tries a member. */
  memo: Memo | undefined = undefined;
  /** For a trial, the run of the whole input. */
  outer: Run | undefined = undefined;
  /** Present once a set or a `unique()` list has compared its items. */
  fingerprinter: ((value: unknown) => string) | undefined = undefined;
  /** Only the built-in checks apply, so the value is of no use. It shows whether an input would be rejected. */
  skipsUserCode = false;
  /** While a row is written: whether the value is in a DTO's field of the same type. */
  isInDto = false;
  /** Whether another reader of the input declares a key of one of its objects. Strict mode lets that pass. */
  isSharedKey: KeyTest | undefined = undefined;
  /** For a dry run: how many more keys that the DTO lacks are to be noted. */
  droppedRoom = 0;
  /** The digits that exponents have stood for. */
  addedDigits = 0;

  configure({ context, maxErrors, maxDepth }: RunOptions): this {
    this.context = context;
    if (maxErrors !== undefined) this.maxErrors = checkLimit('maxErrors', maxErrors);
    if (maxDepth !== undefined) {
      this.maxDepth = Math.min(checkLimit('maxDepth', maxDepth), DEPTH_CEILING);
    }
    return this;
  }

  /** Makes it as good as new. */
  reset(): void {
    if (this.issueCount > 0) this.log = [];
    this.issueCount = 0;
    this.truncated = false;
    this.maxErrors = DEFAULT_MAX_ERRORS;
    this.maxDepth = DEFAULT_MAX_DEPTH;
    this.context = undefined;
    this.release();
  }

  /** Lets go of the input. */
  release(): void {
    this.root = this.origin = this.instance = this.parent = this.key = undefined;
    this.fingerprinter = undefined;
    this.addedDigits = 0;
  }

  info(): Info {
    const { root, key, origin } = this;
    const context = this.context ?? NO_CONTEXT;
    return key === undefined && !origin ? { context, root } : new PlacedInfo(context, this);
  }

  /** A part of the input, as the user's code may see it. */
  asParsed(part: unknown): unknown {
    return this.origin ? this.origin.twinOf(part) : part;
  }

  fail(issue: RawIssue, trail?: Trail): typeof FAIL {
    if (this.mayGoOn()) {
      this.issueCount++;
      this.log.push({ issue, deferred: undefined, trail });
    }
    return FAIL;
  }

  failAt(key: PathKey, issue: RawIssue): typeof FAIL {
    return this.fail(issue, { key, rest: undefined, isOwn: true });
  }

  /** Tells whether there was nothing to report. */
  report(ruleIssues: readonly RuleIssue[] | undefined, above?: readonly PathKey[]): boolean {
    if (!ruleIssues) return true;
    for (const { issue, path } of ruleIssues) {
      this.fail(issue, trailOf([...(above ?? []), ...path]));
    }
    return false;
  }

  failTooDeep(): typeof FAIL {
    return this.fail({ code: 'too_deep', params: { max: this.maxDepth } });
  }

  /** Asked before an issue is kept or a user's rule runs. At `maxErrors`, it truncates the run. */
  mayGoOn(): boolean {
    if (this.issueCount < this.maxErrors) return true;
    this.truncated = true;
    return false;
  }

  /** Asked for each number that is written out with more digits than were sent. */
  mayGrowBy(digits: number): boolean {
    return digits <= 0 || (this.addedDigits += digits) <= MAX_ADDED_DIGITS;
  }

  defer(deferred: Deferred, trail?: Trail): void {
    this.log.push({ issue: undefined, deferred, trail });
  }

  /** Notes a key that was sent, and that the DTO will lack. */
  noteDropped(trail?: Trail): void {
    if (this.droppedRoom === 0) return;
    this.droppedRoom--;
    this.log.push({ issue: undefined, deferred: undefined, trail });
  }

  /** Reads the value under `key`, and files whatever that reports under it. */
  readAt(parent: unknown, key: PathKey, read: Reader, input: unknown, depth: number): unknown {
    this.parent = parent;
    this.key = key;
    const mark = this.log.length;
    const value = read(input, this, depth);
    if (this.log.length !== mark) this.locate(mark, key);
    return value;
  }

  /** Puts `key` in front of the paths of the entries from `mark` on. Returns the next mark. */
  locate(mark: number, key: PathKey): number {
    const { log } = this;
    for (let index = mark; index < log.length; index++) {
      const entry = log[index] as LogEntry;
      entry.trail = { key, rest: entry.trail };
    }
    return log.length;
  }

  issues(messages: Messages | undefined): Issue[] {
    const issues: Issue[] = [];
    for (const entry of this.log) {
      if (!entry.issue) continue;
      const { code, message, params } = pathlessIssue(entry.issue, messages);
      const path = pathOf(entry, cutKey);
      const issue = params ? { path, code, message, params } : { path, code, message };
      issues.push(withCause(issue, entry.issue.cause));
    }
    return issues;
  }
}
