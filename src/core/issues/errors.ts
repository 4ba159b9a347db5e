import { isPlainObject, setOwn } from '../values/objects';
import type { Issue } from './issue';
import { fieldOf } from './path';

const ISSUES_IN_MESSAGE = 3;

/** Input that does not fit. It has no HTTP status, so one thrown in a handler stays a 500. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';
  readonly issues: readonly Issue[];
  /** Whether checking stopped at `maxErrors`. */
  readonly truncated: boolean;

  constructor(issues: readonly Issue[], details: { name?: string; truncated?: boolean } = {}) {
    super(`Invalid ${details.name ?? 'input'}: ${summarize(issues)}`);
    this.issues = issues;
    this.truncated = details.truncated ?? false;
  }

  /** The messages by field, such as `items[1].quantity`. The input as a whole is `''`. */
  flatten(): Record<string, string[]> {
    const byField: Record<string, string[]> = {};
    for (const { path, message } of this.issues) {
      const field = fieldOf(path);
      if (Object.hasOwn(byField, field)) byField[field]?.push(message);
      else setOwn(byField, field, [message]);
    }
    return byField;
  }
}

function summarize(issues: readonly Issue[]): string {
  const shown = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map(({ path, message }) => `${fieldOf(path)} ${message}`.trim());
  if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`);
  return shown.join('; ');
}

/** A mistake in the program, not in its input. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
}

/** Throws unless `options` is an object with none but these keys. */
export function expectOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (isPlainObject(options) && Object.keys(options).every((name) => known.includes(name))) return;
  throw new DefinitionError(`The options of ${owner} are ${known.join(', ')}`);
}
