import type { JsonOptions, TextOptions } from '../../../core/request/inputs';
import type { BodyType } from '../../../core/request/media-types';
import type { GuardedSource } from '../../../core/request/sources';

export const DEFAULT_MAX_BODY_BYTES = 1024 * 1024;
export const DEFAULT_MAX_UPLOAD_BYTES = 10 * 1024 * 1024;

/** Turns the text of a body into data. If it throws, the response is a 400. */
export type BodyParser = (text: string) => unknown;

/** How a guard reads a multipart body, where no upload parser has, or a body that is one file. */
export interface UploadOptions {
  /** The largest request. 10 MiB by default. */
  readonly maxBytes?: number;
  /** The most files. 20 by default. */
  readonly maxFiles?: number;
  /** Files go to this folder, which is made if it is missing, and are removed once the response is sent. Without it, they are kept in memory. */
  readonly dir?: string;
}

/** The options of a guard that reading a body depends on. */
export interface BodySettings extends JsonOptions, TextOptions {
  readonly accepts?: readonly BodyType[];
  readonly parsers: Readonly<Record<string, BodyParser | 'json'>>;
  readonly uploads?: UploadOptions;
  readonly maxBodyBytes?: number;
  /** No JSON can be valid, so multipart is taken by default. */
  readonly needsFile?: boolean;
  /** The guard reads the header Content-Range, so its handler knows that a file may be a part. */
  readonly takesRanges?: boolean;
  /** Where a loader reads the body too: every source for it. An upload keeps what any of them takes. */
  readonly allBodies?: readonly GuardedSource[];
}

export const acceptedBy = ({ accepts, needsFile }: BodySettings): readonly BodyType[] =>
  accepts ?? (needsFile ? ['json', 'multipart'] : ['json']);
