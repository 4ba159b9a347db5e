import { isDeepStrictEqual } from 'node:util';
import {
  formInput,
  parsedFormPairs,
  tooManyFields,
  type SourceInput,
} from '../../../core/request/inputs';
import { partSlotOf, type PartSlot } from '../../../core/request/parts';
import { RejectionError } from '../../../core/request/problem';
import type { GuardedSource } from '../../../core/request/sources';
import type { Pair } from '../../../core/text/urlencoded';
import { Upload } from '../../../core/values/upload';
import { DEFAULT_MAX_BODY_BYTES, type BodySettings } from '../request/body-settings';
import { decodeBody, isCharset } from '../request/charset';
import type { MediaType } from '../request/media-type';
import type { ReadUpload } from '../request/read-body';
import { boundaryOf, brokenMultipart, namesIn, partHeadOf, type PartHead } from './part-headers';
import type { Pump, Receiver } from './pump';
import { splitParts } from './split-parts';
import type { StoredFiles } from './stored-files';

const DEFAULT_MAX_FILES = 20;

/** The field in which a browser names the charset of the others (RFC 7578, 4.6). */
const CHARSET_FIELD = '_charset_';

interface Part extends PartHead {
  /** The bytes of a text, or a file. It is missing for a file input that was left empty. */
  content?: Buffer | Upload | undefined;
  /** Those bytes, once someone has asked for them. */
  text?: string;
  isJson?: boolean;
  /** The struct does not take it, and its bytes were not kept. */
  isDropped?: boolean;
}

const holdsFile = ({ content }: Part): boolean => !!content && !Buffer.isBuffer(content);

const isText = ({ essence, family }: MediaType): boolean =>
  essence.startsWith('text/') || family === 'xml' || family === 'json';

type Wants = Pick<PartSlot, 'isDeclared' | 'wantsFile' | 'wantsText' | 'maxFileSize'>;

function combined(a: Wants, b: Wants): Wants {
  const sizes = [a, b].flatMap(({ maxFileSize }) => maxFileSize ?? []);
  return {
    isDeclared: a.isDeclared || b.isDeclared,
    wantsFile: a.wantsFile || b.wantsFile,
    wantsText: a.wantsText || b.wantsText,
    maxFileSize: sizes.length > 0 ? Math.max(...sizes) : undefined,
  };
}

function isFilePart({ fileName, type }: PartHead, slot: Wants): boolean {
  const { essence, family } = type;
  if (fileName !== undefined) {
    return !(family === 'json' && slot.isDeclared && slot.maxFileSize === undefined);
  }
  if (essence === '' || essence === 'text/plain' || family === 'json') return false;
  return slot.wantsFile && !(slot.wantsText && isText(type));
}

/** A multipart body that a guard reads itself. The struct decides what becomes of each part. */
export class Multipart implements ReadUpload {
  private readonly parts: Part[] = [];
  private charset: string | undefined;
  private fileCount = 0;
  private textCount = 0;
  private textBytes = 0;
  private otherBytes = 0;

  constructor(
    private readonly guarded: GuardedSource,
    private readonly settings: BodySettings,
    private readonly files: StoredFiles,
  ) {}

  async read(type: MediaType, pump: Pump): Promise<SourceInput> {
    const { guarded, settings } = this;
    await splitParts(pump, boundaryOf(type), (headers) => this.receive(partHeadOf(headers)));
    // The charset may have come after the files whose names are in it.
    for (const part of this.charset ? this.parts.filter(holdsFile) : []) {
      const [, name = ''] = namesIn(part.disposition, this.charset);
      const { type, size, path, buffer } = part.content as Upload;
      part.content = new Upload({ name, type, size, path, buffer });
    }
    return formInput(this.pairsOf(this.parts, guarded, settings), guarded, settings);
  }

  /** The text fields, as `body` has them. */
  fields(): unknown {
    const { guarded, settings } = this;
    const texts = this.parts.filter((part) => !holdsFile(part) && this.isReadable(part));
    const pairs = texts.map((part) => this.pairOf(part, guarded, settings));
    return formInput(pairs, guarded, settings).root;
  }

  pairsFor(fields: object, guarded: GuardedSource, settings: BodySettings): Pair[] {
    // A source that had its say in what was dropped sees those parts as the first one does.
    const seesAll = this.settings.allBodies?.includes(guarded);
    const kept = seesAll ? this.parts : this.parts.filter(({ isDropped }) => !isDropped);
    if (isDeepStrictEqual(fields, this.fields())) return this.pairsOf(kept, guarded, settings);
    const files = this.pairsOf(kept.filter(holdsFile), guarded, settings);
    return [...parsedFormPairs(fields, settings), ...files];
  }

  /** Of a part that the struct does not declare, only the key counts, in strict mode. It need not be text. */
  private pairsOf(parts: readonly Part[], guarded: GuardedSource, settings: BodySettings): Pair[] {
    const isDeclared = ({ key }: Part): boolean => partSlotOf(key, guarded, settings).isDeclared;
    return parts
      .filter((part) => part.key !== CHARSET_FIELD || isDeclared(part))
      .map((part) =>
        holdsFile(part) || this.isReadable(part) || isDeclared(part)
          ? this.pairOf(part, guarded, settings)
          : [part.key, '?'],
      );
  }

  private pairOf(part: Part, guarded: GuardedSource, settings: BodySettings): Pair {
    const { key, content, isJson } = part;
    if (holdsFile(part)) return [key, content];
    const text = this.textOf(part);
    return isJson && text !== ''
      ? partSlotOf(key, guarded, settings).jsonPair(text, settings)
      : [key, text];
  }

  private textOf(part: Part): string {
    const { content, type, isEncoded } = part;
    if (!Buffer.isBuffer(content)) return '';
    if (isEncoded) throw encodedPart();
    const charset = type.charset ?? (type.family === 'json' ? undefined : this.charset) ?? 'utf-8';
    return (part.text ??= decodeBody(content, { essence: '', family: 'other', charset }));
  }

  private isReadable(part: Part): boolean {
    try {
      this.textOf(part);
      return !part.isDropped;
    } catch {
      return false;
    }
  }

  private receive(part: Part): Receiver {
    const { allBodies = [this.guarded] } = this.settings;
    const slot = allBodies
      .map((guarded): Wants => partSlotOf(part.key, guarded, this.settings))
      .reduce(combined);
    if (part.isEncoded && slot.isDeclared) throw encodedPart();
    this.parts.push(part);
    if (isFilePart(part, slot)) return this.receiveFile(part, slot.maxFileSize);
    part.isJson = part.type.family === 'json' && !slot.wantsFile;
    return slot.isDeclared || isText(part.type) ? this.receiveText(part) : this.receiveOther(part);
  }

  /** It may be a file with no name, or text for a later guard. So it is kept only while it is small. */
  private receiveOther(part: Part): Receiver {
    const { maxBodyBytes = DEFAULT_MAX_BODY_BYTES } = this.settings;
    const chunks: Buffer[] = [];
    this.countText(part.key);
    return {
      write: (chunk) => {
        part.isDropped ||= (this.otherBytes += chunk.length) > maxBodyBytes;
        return part.isDropped ? undefined : void chunks.push(chunk);
      },
      end: () => void (part.content = part.isDropped ? undefined : Buffer.concat(chunks)),
    };
  }

  private receiveText(part: Part): Receiver {
    const chunks: Buffer[] = [];
    this.countText(part.key);
    return {
      write: (chunk) => void chunks.push(this.countBytes(chunk)),
      end: () => {
        part.content = Buffer.concat(chunks);
        const label = part.key === CHARSET_FIELD && part.content.toString('latin1', 0, 40).trim();
        if (label && isCharset(label)) this.charset ??= label;
        return undefined;
      },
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

  private receiveFile(part: Part, maxSize: number | undefined): Receiver {
    const { maxFiles = DEFAULT_MAX_FILES } = this.settings.uploads ?? {};
    const file = this.files.receive(part.fileName, part.type, maxSize, () => {
      part.isDropped = maxSize === undefined;
      if (++this.fileCount <= maxFiles) return;
      throw new RejectionError(413, `The upload has more than ${maxFiles} files.`);
    });
    return {
      write: (chunk) => file.write(chunk),
      end: async () => {
        part.content = await file.end();
        if (!part.content) this.countText(part.key);
      },
    };
  }
}

const encodedPart = (): RejectionError => brokenMultipart('a part has a Content-Transfer-Encoding');
