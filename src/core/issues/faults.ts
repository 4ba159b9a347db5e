import type { Fault } from './issue';

export const REQUIRED: Fault = { code: 'required' };

export const UNKNOWN_KEY: Fault = { code: 'unknown_key' };

export const CONFLICT: Fault = { code: 'conflict' };

/** The wrong type. A `variant` names a more exact cause. */
export const wrongType = (expected: string, variant = expected): Fault => ({
  code: 'type',
  params: { expected },
  variant,
});

export const NOT_AN_OBJECT = wrongType('object');

export const NOT_AN_ARRAY = wrongType('array');

export const NOT_A_STRING = wrongType('string');

export const BROKEN_JSON: Fault = { code: 'format', variant: 'json', params: { format: 'json' } };
