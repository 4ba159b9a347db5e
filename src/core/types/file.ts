import { lowerCaseNames } from '../checks/formats';
import { maxSize } from '../checks/sizes';
import type { CheckMessage } from '../issues/issue';
import { bare, type Check } from '../model/definition';
import { isRecord } from '../values/objects';
import { isUpload, Upload, type UploadedFile } from '../values/upload';
import { scalarKind } from './scalar';
import { Type } from './type';

/** Code, such as a test, can make a file from its bytes. No client can send a Uint8Array. */
export function toUpload(input: unknown): Upload | undefined {
  if (isUpload(input)) return input;
  if (!isRecord(input)) return undefined;
  const { name, type, buffer } = input;
  if (typeof name !== 'string' || typeof type !== 'string' || !ArrayBuffer.isView(buffer)) {
    return undefined;
  }
  return new Upload({
    name,
    type,
    size: buffer.byteLength,
    buffer: buffer as UploadedFile['buffer'],
  });
}

const FILE = scalarKind({
  expected: 'file',
  isFile: true,
  takes: ['other'],
  convert: toUpload,
  fromText: () => undefined,
  owns: (value) => isUpload(value),
  schema: ({ isInput }) =>
    isInput
      ? { type: 'string', format: 'binary' }
      : {
          type: 'object',
          properties: {
            name: { type: 'string' },
            type: { type: 'string' },
            size: { type: 'integer' },
          },
          required: ['name', 'type', 'size'],
        },
});

function mediaTypes(allowed: readonly string[]): Check<UploadedFile> {
  const types = Object.freeze(lowerCaseNames(allowed));
  const isSound = types.length > 0 && types.every((type) => /^[^/\s]+\/[^/\s]+$/.test(type));
  return {
    code: 'format',
    variant: 'mime',
    params: { format: 'mime', types },
    test(file) {
      const type = file.type.replace(/;.*/s, '').trim().toLowerCase();
      return [type, type.replace(/\/.*/s, '/*'), '*/*'].some((name) => types.includes(name));
    },
    mistake: isSound ? undefined : 'needs media types such as image/png or image/*',
  };
}

/** The type of `t.file()`. */
export class FileType extends Type<UploadedFile> {
  /** At most this many bytes. The guard stores no more; an upload parser before it needs its own limit. */
  maxSize(bytes: number, message?: CheckMessage): this {
    return this.must(
      maxSize(bytes, 'bytes', undefined, (file: UploadedFile) => file.size <= bytes),
      message,
    );
  }

  /** Of one of these media types, by the client's claim. `image/*` takes every image. */
  mime(types: readonly string[], message?: CheckMessage): this {
    return this.must(mediaTypes(types), message);
  }
}

/** A file of a multipart body, or the whole body as one file. */
export const file = (): FileType => new FileType(bare(FILE));
