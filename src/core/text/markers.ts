import type { RawIssue } from '../issues/issue';

// These stand in a parsed query or form where a string cannot say what was sent. Only the field
// that reads one knows what it means, and a key that no field reads harms nobody.

/** `?flag`, with no equals sign. */
export const BARE = Symbol('bare');

/** `a=1&a[b]=2` */
export const MIXED = Symbol('mixed');

/** `a[][x]=1&a[][y]=2`, which may be one row or two. */
export const UNINDEXED = Symbol('unindexed');

const MIXED_ISSUE: RawIssue = { code: 'conflict', variant: 'mixed' };
const UNINDEXED_ISSUE: RawIssue = { code: 'conflict', variant: 'unindexed' };

export const issueOfMarker = (input: unknown): RawIssue | undefined =>
  input === MIXED ? MIXED_ISSUE : input === UNINDEXED ? UNINDEXED_ISSUE : undefined;

/** A value whose spelling matters to some types. To all others it is just `value`. */
export class Verbatim {
  constructor(
    readonly value: unknown,
    /** The items of `a,b%2Cc`, in which only the first comma separates, or those of a named param. */
    readonly items?: readonly string[],
    /** The source of a JSON number that may have more digits than `value` keeps. */
    readonly digits?: string,
  ) {}

  /** So that nothing takes it for an object with fields. */
  readonly [Symbol.toStringTag] = 'Verbatim';
}

export const unwrap = (input: unknown): unknown =>
  input instanceof Verbatim ? input.value : input;
