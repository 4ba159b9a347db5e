import type { ServerResponse } from 'node:http';
import type { Context } from '../../../core/model/info';
import type { Filtered, ResponseFilter } from '../../../core/response/filter';
import { isPlainObject } from '../../../core/values/objects';
import { checkHeaders } from './headers';
import { failToWrite } from './server-error';

/** The filter of a guard that a request has passed. */
export interface ActiveFilter {
  readonly filter: ResponseFilter;
  readonly context: Context | undefined;
}

/** It changes nothing, and must not throw. */
export type JsonObserver = (value: unknown, status: number) => void;

export type JsonHook = ActiveFilter | JsonObserver;

/** Whether a wrapper has put `data` into an object, as in `{ ok: true, data }`. */
export const isEnvelopeOf = (value: unknown, data: unknown): boolean =>
  typeof data === 'object' &&
  data !== null &&
  isPlainObject(value) &&
  Object.values(value).includes(data);

const hooksByResponse = new WeakMap<object, JsonHooks>();

/** The filter of the last guard with `filterResponses` that a request has passed. */
export const lastFilterOf = (res: object | undefined): ResponseFilter | undefined =>
  res && hooksByResponse.get(res)?.filters.at(-1)?.filter;

/** The filters and the dry runs for the JSON of one response. An adapter finds that JSON. */
export class JsonHooks {
  readonly filters: ActiveFilter[] = [];
  private readonly observers: JsonObserver[] = [];

  constructor(private readonly res: ServerResponse | undefined) {
    if (res) hooksByResponse.set(res, this);
  }

  add(hook: JsonHook): void {
    if (typeof hook === 'function') this.observers.push(hook);
    else this.filters.push(hook);
  }

  /** Each observer is told once. */
  observe(value: unknown, status: number): void {
    for (const observer of this.observers.splice(0)) observer(value, status);
  }

  /** Of several guards, the last one that declares the status counts, as in the document. */
  filterFor(status: number): ActiveFilter | undefined {
    return (
      this.filters.findLast(({ filter }) => filter.responder.declares(status)) ??
      this.filters.findLast(({ filter }) => filter.appliesTo(status))
    );
  }

  /** The data to send in place of `value`. It throws or rejects with a 500. */
  apply(
    { filter, context }: ActiveFilter,
    value: unknown,
    status: number,
  ): Filtered | Promise<Filtered> {
    try {
      const filtered = filter.write(value, status, context);
      return filtered instanceof Promise
        ? filtered.then((each) => this.setHeaders(each)).catch(failToWrite)
        : this.setHeaders(filtered);
    } catch (error) {
      return failToWrite(error);
    }
  }

  /** Those of the handler stay. */
  private setHeaders(filtered: Filtered): Filtered {
    const { res } = this;
    if (!filtered.headers || !res || res.headersSent) return filtered;
    for (const [name, value] of Object.entries(checkHeaders(filtered.headers))) {
      if (!res.hasHeader(name)) res.setHeader(name, value);
    }
    return filtered;
  }
}
