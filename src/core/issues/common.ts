import type { RawIssue } from './issue';

export const REQUIRED: RawIssue = { code: 'required' };

export const UNKNOWN_KEY: RawIssue = { code: 'unknown_key' };

export const CONFLICT: RawIssue = { code: 'conflict' };

/** The wrong type. A `variant` names a more exact cause. */
export const wrongType = (expected: string, variant = expected): RawIssue => ({
  code: 'type',
  params: { expected },
  variant,
});

export const NOT_AN_OBJECT = wrongType('object');

export const NOT_AN_ARRAY = wrongType('array');

export const NOT_A_STRING = wrongType('string');

export const BLANK_VALUE = wrongType('value', 'blank');

export const BROKEN_JSON: RawIssue = {
  code: 'format',
  variant: 'json',
  params: { format: 'json' },
};

export const NO_MEMBER_FITS: RawIssue = { code: 'union' };
