// The bodies that are sent as they are. Each is known by its shape, since packages have their own
// classes for them, and the core imports nothing of Node's.

const has = (value: unknown, method: string | symbol): boolean =>
  typeof (value as Record<string | symbol, unknown> | null | undefined)?.[method] === 'function';

export const isNodeStream = (value: unknown): boolean => has(value, 'pipe') && has(value, 'on');

/** A row may have either method: Sequelize makes a `getReader` for an association. */
export const isWebStream = (value: unknown): boolean =>
  has(value, 'getReader') && has(value, 'pipeTo');

export const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  has(value, Symbol.asyncIterator);

const isOwnIterator = (value: unknown): boolean =>
  has(value, Symbol.iterator) && (value as Iterable<unknown>)[Symbol.iterator]() === value;

/** An iterable counts only as its own iterator, as a generator is. A list, or a page of an API's client, is data. */
export const isStream = (value: unknown): value is object =>
  isNodeStream(value) ||
  isWebStream(value) ||
  (has(value, 'next') && (isAsyncIterable(value) || isOwnIterator(value)));

export const isBytes = (value: unknown): value is ArrayBufferView | ArrayBuffer =>
  ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === '[object ArrayBuffer]';

export interface BlobLike {
  readonly size: number;
  readonly type: string;
  /** A File has one. */
  readonly name?: string;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export const isBlob = (value: unknown): value is BlobLike =>
  has(value, 'arrayBuffer') && has(value, 'slice');

export interface FetchResponse {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: object | null;
}

export const isFetchResponse = (value: unknown): value is FetchResponse =>
  has(value, 'arrayBuffer') && has((value as FetchResponse).headers, 'get');

/** What `JSON.stringify` would turn into its internals, or into `{}`. */
export const isRawBody = (value: unknown): boolean =>
  isStream(value) || isBytes(value) || isBlob(value) || isFetchResponse(value);
