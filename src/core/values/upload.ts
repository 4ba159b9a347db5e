/** A file that came with a request. `name` and `type` are the client's claims. */
export interface UploadedFile {
  readonly name: string;
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  /** Where it is, if files are stored on disk. */
  readonly path?: string;
  /** Its bytes, if files are kept in memory. */
  readonly buffer?: Bytes;
}

/** A Buffer where Node's types are loaded, without depending on them. */
type Bytes = typeof globalThis extends { Buffer: { isBuffer(value: unknown): value is infer B } }
  ? B
  : Uint8Array;

const UPLOAD = Symbol.for('structgate.upload');

/** No text or JSON can spell an instance, so a client cannot forge a file or its `path`. */
export class Upload implements UploadedFile {
  readonly name: string;
  readonly type: string;
  readonly size: number;
  declare readonly path?: string;
  declare readonly buffer?: Bytes;

  constructor({ name, type, size, path, buffer }: UploadedFile) {
    this.name = name;
    this.type = type;
    this.size = size;
    if (path !== undefined) this.path = path;
    if (buffer !== undefined) this.buffer = buffer;
    Object.freeze(this);
  }

  /** Its path and its bytes stay on the server. */
  toJSON(): UploadedFile {
    return { name: this.name, type: this.type, size: this.size };
  }

  [Symbol.for('nodejs.util.inspect.custom')](): UploadedFile {
    return this.toJSON();
  }

  /** @internal */
  get [UPLOAD](): this {
    return this;
  }
}

/** It also knows the files of another copy of the library. */
export const isUpload = (value: unknown): value is Upload =>
  typeof value === 'object' && value !== null && UPLOAD in value;
