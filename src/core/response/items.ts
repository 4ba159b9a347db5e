import { expectOptions } from '../issues/errors';
import type { Context } from '../model/info';
import { EVENT_STREAM } from '../request/media-types';
import { hasBrand } from '../values/objects';
import type { JsonWriter } from './json-body';
import { mismatch } from './mismatch';

/** The options of `sse`: the fields of an event. */
export interface SseOptions {
  /** The name that a client listens for. `message` by default. */
  readonly event?: string | undefined;
  /** A client that reconnects sends the last one as `Last-Event-ID`. */
  readonly id?: string | number | bigint | undefined;
  /** How many milliseconds a client waits before it reconnects. */
  readonly retry?: number | undefined;
}

/** What `sse` returns. */
export interface SseEvent<Value = unknown> {
  /** For the compiler alone. */
  readonly '~sse': Value;
}

const EVENT = Symbol.for('structgate.event');

interface Event {
  readonly [EVENT]: true;
  readonly value: unknown;
  readonly fields: SseOptions;
}

/** An item of an event stream, with the fields of its event. */
export function sse<const Value>(value: Value, options?: SseOptions): SseEvent<Value>;
export function sse(value: unknown, fields: SseOptions = {}): unknown {
  expectOptions('sse', fields, ['event', 'id', 'retry']);
  return { [EVENT]: true, value, fields } satisfies Event;
}

/** The text of one item of a typed stream. It rejects for a mismatch. */
export type ItemWriter = (item: unknown, context: Context | undefined) => Promise<string>;

export const hasItems = (essence: string): boolean =>
  [EVENT_STREAM, 'application/x-ndjson', 'application/jsonl'].includes(essence);

/** `write` must give text. JSON has no line break, so it stays on one line. */
export function itemWriter(essence: string, status: string, write: JsonWriter): ItemWriter {
  return async (item, context) => {
    const event = hasBrand(item, EVENT) ? (item as Event) : undefined;
    if (event && essence !== EVENT_STREAM) throw mismatch(status, 'is no event stream for sse()');
    const json = String((await write(event ? event.value : item, context)) ?? 'null');
    if (essence !== EVENT_STREAM) return `${json}\n`;
    return `${event ? linesOf(event.fields, status) : ''}data: ${json}\n\n`;
  };
}

function linesOf(fields: SseOptions, status: string): string {
  let lines = '';
  for (const [name, value] of Object.entries<unknown>({ ...fields })) {
    if (value === undefined || value === null) continue;
    const text =
      (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') &&
      String(value);
    // A client would ignore any other retry, and an id with a NUL.
    const isRetry = name === 'retry';
    if (text === false || !(isRetry ? /^\d+$/ : /^[^\r\n\0]*$/).test(text)) {
      const expected = isRetry ? 'a whole number' : 'one line of text';
      throw mismatch(status, `has an event whose ${name} is not ${expected}`);
    }
    lines += `${name}: ${text}\n`;
  }
  return lines;
}
