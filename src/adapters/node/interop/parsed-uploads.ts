import { parsedFormPairs, type TextOptions } from '../../../core/request/inputs';
import type { Pair } from '../../../core/text/urlencoded';
import { Upload } from '../../../core/values/upload';
import type { Exchange } from '../request/exchange';
import { asUtf8, safeFileName } from '../uploads/part-headers';

interface MulterFile {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly size: number;
  readonly path?: string;
  readonly buffer?: Buffer;
}

interface FormidableFile {
  readonly originalFilename: string | null;
  readonly mimetype: string | null;
  readonly size: number;
  readonly filepath: string;
}

/** The fields and files that an upload parser has read. */
export const multipartPairs = (fields: object, exchange: Exchange, options: TextOptions): Pair[] =>
  [
    ...parsedFormPairs(fields, options),
    ...exchange.uploads().flatMap((holder) => filePairs(holder)),
  ].map(([name, value]) => [asUtf8(name), value]);

/** The files of multer or formidable, each under the name of its field. */
function filePairs(holder: unknown, field = ''): Pair[] {
  if (typeof holder !== 'object' || holder === null) return [];
  if (Array.isArray(holder)) return holder.flatMap((item) => filePairs(item, field));
  // The keys of a map of files are the client's, but their values are never strings.
  const { originalname, filepath } = holder as Partial<MulterFile & FormidableFile>;
  if (typeof originalname === 'string') return [fromMulter(holder as MulterFile)];
  if (typeof filepath === 'string') return [fromFormidable(holder as FormidableFile, field)];
  if (field !== '') throw new Error('The uploads are not those of multer, @koa/multer or koa-body');
  return Object.entries(holder).flatMap(([name, files]) =>
    name === '' ? [] : filePairs(files, name),
  );
}

function fromMulter({ fieldname, originalname, mimetype, size, path, buffer }: MulterFile): Pair {
  return [
    fieldname,
    new Upload({ name: safeFileName(asUtf8(originalname)), type: mimetype, size, path, buffer }),
  ];
}

function fromFormidable(
  { originalFilename, mimetype, size, filepath }: FormidableFile,
  field: string,
): Pair {
  if (!originalFilename && size === 0) return [field, ''];
  const type = mimetype ?? 'application/octet-stream';
  return [
    field,
    new Upload({ name: safeFileName(originalFilename ?? ''), type, size, path: filepath }),
  ];
}
