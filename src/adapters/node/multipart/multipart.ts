import { Readable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import {
  formInput,
  parsedFormPairs,
  tooManyFields,
  type SourceInput,
} from '../../../core/request/inputs';
import { partSlotOf } from '../../../core/request/parts';
import { RejectionError } from '../../../core/request/problem';
import type { GuardedSource } from '../../../core/request/sources';
import type { Pair } from '../../../core/text/urlencoded';
import { Upload } from '../../../core/values/upload';
import { DEFAULT_MAX_BODY_BYTES, type BodySettings } from '../request/body-settings';
import { decodeBody } from '../request/charset';
import type { Exchange } from '../request/exchange';
import type { MediaType } from '../request/media-type';
import type { ReadUpload } from '../request/read-body';
import { announcedLength } from '../request/stream';
import { boundaryOf, type PartHead } from './part-headers';
import { splitParts, uploadTooLarge, type PartReceiver } from './split-parts';
import { StoredFiles, type FileSink } from './stored-files';

const DEFAULT_MAX_BYTES = 10 * 1024 * 1024;
const DEFAULT_MAX_FILES = 20;

interface Part {
  readonly key: string;
  /** Text, or a file. It is set once the part has ended. */
  value: string | Upload;
  isJson?: boolean;
  /** A file that the struct does not take, and of which only the name and the size are known. */
  isDropped?: boolean;
}

/** A multipart body that a guard reads itself. The struct decides what becomes of each part. */
export class Multipart implements ReadUpload {
  readonly files: StoredFiles;
  private readonly parts: Part[] = [];
  private fileCount = 0;
  private textCount = 0;
  private textBytes = 0;

  constructor(
    private readonly guarded: GuardedSource,
    private readonly settings: BodySettings,
    private readonly exchange: Exchange,
  ) {
    this.files = new StoredFiles(settings.uploads?.dir, exchange.res);
  }

  /** `kept` stands in for the stream. */
  async read(type: MediaType, kept: Buffer | undefined): Promise<SourceInput> {
    const { exchange, guarded, settings } = this;
    const { maxBytes = DEFAULT_MAX_BYTES } = settings.uploads ?? {};
    if ((announcedLength(exchange) ?? 0) > maxBytes) throw uploadTooLarge(maxBytes);
    const boundary = boundaryOf(type);
    await splitParts(
      kept ? Readable.from(chunksOf(kept)) : exchange.req,
      boundary,
      maxBytes,
      (head) => this.receive(head),
    );
    return formInput(pairsOf(this.parts, guarded, settings), guarded, settings);
  }

  /** The text fields, as `body` has them. */
  fields(): unknown {
    const texts = this.parts.filter(({ value }) => typeof value === 'string');
    return formInput(pairsOf(texts, this.guarded, this.settings), this.guarded, this.settings).root;
  }

  pairsFor(fields: object, guarded: GuardedSource, settings: BodySettings): Pair[] {
    const kept = this.parts.filter(({ isDropped }) => !isDropped);
    if (isDeepStrictEqual(fields, this.fields())) return pairsOf(kept, guarded, settings);
    const files = kept.filter(({ value }) => typeof value !== 'string');
    return [...parsedFormPairs(fields, settings), ...pairsOf(files, guarded, settings)];
  }

  private receive(head: PartHead): PartReceiver {
    const { key, fileName, type } = head;
    const slot = partSlotOf(key, this.guarded, this.settings);
    const { maxFileSize } = slot;
    const part: Part = { key, value: '' };
    this.parts.push(part);
    const isFile =
      fileName === undefined
        ? slot.wantsFile && type.essence === 'application/octet-stream'
        : !(type.family === 'json' && slot.isDeclared && maxFileSize === undefined);
    if (isFile) return this.receiveFile(part, head, maxFileSize);
    part.isJson = type.family === 'json' && !slot.wantsFile;
    return this.receiveText(part, type);
  }

  private receiveText(part: Part, { charset = 'utf-8' }: MediaType): PartReceiver {
    const chunks: Buffer[] = [];
    this.countText(part.key);
    return {
      write: (chunk) => void chunks.push(this.countBytes(chunk)),
      end: () =>
        void (part.value = decodeBody(Buffer.concat(chunks), {
          essence: '',
          family: 'other',
          charset,
        })),
    };
  }

  private countText(key: string): void {
    const { maxParameters } = this.settings;
    if (++this.textCount > maxParameters) throw tooManyFields(maxParameters);
    this.countBytes(key);
  }

  private countBytes<Text extends Buffer | string>(text: Text): Text {
    const { maxBodyBytes = DEFAULT_MAX_BODY_BYTES } = this.settings;
    if ((this.textBytes += text.length) <= maxBodyBytes) return text;
    throw new RejectionError(413, `The text fields are larger than ${maxBodyBytes} bytes.`);
  }

  private receiveFile(
    part: Part,
    { fileName, type }: PartHead,
    maxSize: number | undefined,
  ): PartReceiver {
    let sink: FileSink | undefined;
    let size = 0;
    const start = (): void => {
      const { maxFiles = DEFAULT_MAX_FILES } = this.settings.uploads ?? {};
      if (++this.fileCount > maxFiles) {
        throw new RejectionError(413, `The upload has more than ${maxFiles} files.`);
      }
      if (maxSize === undefined) part.isDropped = true;
      else sink = this.files.open();
    };
    // Without a name, only its first byte tells a file from an input that was left empty.
    if (fileName) start();
    return {
      write(chunk) {
        if (!fileName && size === 0) start();
        const room = (maxSize ?? 0) - size;
        size += chunk.length;
        return room > 0
          ? sink?.write(chunk.length > room ? chunk.subarray(0, room) : chunk)
          : undefined;
      },
      end: async () => {
        if (!fileName && size === 0) {
          this.countText(part.key);
          return;
        }
        part.value = new Upload({
          name: fileName ?? '',
          type: type.essence || 'application/octet-stream',
          size,
          ...(await sink?.end()),
        });
      },
    };
  }
}

/** As a socket gives them, so that a limit stops the parser early. */
function* chunksOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += 65_536) {
    yield bytes.subarray(start, start + 65_536);
  }
}

const pairsOf = (parts: readonly Part[], guarded: GuardedSource, settings: BodySettings): Pair[] =>
  parts.map(({ key, value, isJson }) =>
    isJson && value !== ''
      ? partSlotOf(key, guarded, settings).jsonPair(value as string, settings)
      : [key, value],
  );
