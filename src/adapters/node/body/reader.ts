import { DefinitionError } from '../../../core/issues/errors';
import { FROM_OTHER_COPY } from '../../../core/model/copies';
import { inputsOf } from '../../../core/model/definition';
import { JSON_MODE, type Source } from '../../../core/model/mode';
import { isProblem } from '../../../core/request/http-problem';
import {
  emptyBodyInput,
  fillEmptyRoot,
  formInput,
  formPairs,
  jsonInput,
  type SourceInput,
} from '../../../core/request/inputs';
import { isJsonType } from '../../../core/request/media-types';
import { RejectionError } from '../../../core/request/problem';
import type { GuardedSource } from '../../../core/request/sources';
import { isPlainObject } from '../../../core/values/objects';
import { lostBody, stateOfBody } from '../interop/body-state';
import { pairsOfParsedForm } from '../interop/parsed-form';
import { parsedJsonInput } from '../interop/parsed-json';
import { multipartPairs } from '../interop/parsed-uploads';
import {
  acceptedBy,
  type BodyParser,
  type BodySettings,
  DEFAULT_MAX_BODY_BYTES,
} from '../request/body-settings';
import { decodeBody, formCharset, isUtf8Of } from '../request/charset';
import type { Exchange } from '../request/exchange';
import {
  bodyTypeOf,
  BROKEN_BODY,
  isTaken,
  parserFor,
  unsupported,
  type MediaType,
} from '../request/media-type';
import { leaveBody, noteRead, readBodyOf } from '../request/read-body';
import { announcedLength, encodingOf, readBytes, tooLarge } from '../request/stream';
import { Multipart } from '../uploads/multipart';
import { Pump } from '../uploads/pump';
import { StoredFiles } from '../uploads/stored-files';
import { readFileBody } from './file-reader';

type Reading = SourceInput | Promise<SourceInput>;

function sourceOf({ family, essence }: MediaType): Source {
  if (family === 'json' || essence === '') return 'json';
  return family === 'xml' ? 'xml' : 'text';
}

/** Decodes the body of a request, in whichever state it is. */
export class BodyReader {
  constructor(
    private readonly guarded: GuardedSource,
    private readonly settings: BodySettings,
  ) {}

  read(exchange: Exchange): Reading {
    const type = bodyTypeOf(exchange.headers['content-type'], this.settings);
    const { fileBody } = this.guarded;
    if (fileBody && typeof parserFor(type, this.settings) !== 'function') {
      return readFileBody(exchange, type, fileBody, this.settings);
    }
    const state = stateOfBody(exchange);
    if (type.family === 'multipart' && acceptedBy(this.settings).includes('multipart')) {
      if (state.is === 'unread') {
        return this.fromUpload(exchange, type, state.bytes, state.bytes !== undefined);
      }
      if (state.is === 'kept' && typeof state.content !== 'string') {
        return this.fromUpload(exchange, type, state.content, state.by === 'parser');
      }
    }
    switch (state.is) {
      case 'none':
        return emptyBodyInput(this.guarded);
      case 'unread':
        return this.fromStream(exchange, type, state.bytes);
      case 'kept':
        return state.by === 'host' && this.isAsSent(exchange, state.content, type)
          ? this.fromHost(exchange, state.content, type)
          : this.fromKept(exchange, state.content, type);
      case 'read':
        this.admit(exchange, type);
        return jsonInput(state.text, undefined, this.guarded, this.settings);
      case 'parsed':
        return this.fromParsed(exchange, state, type);
      case 'lost':
        throw lostBody(state.by);
    }
  }

  private get limit(): number {
    return this.settings.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES;
  }

  private canRead(type: MediaType): boolean {
    return isTaken(type, this.settings) && type.family !== 'multipart';
  }

  private isTextual(type: MediaType): boolean {
    return type.family === 'json' || type.family === 'form' || !!parserFor(type, this.settings);
  }

  private fromStream(exchange: Exchange, type: MediaType, read: Buffer | undefined): Reading {
    if (read && !this.canRead(type)) throw unsupported(type, this.settings);
    if (read && read.length > this.limit) throw tooLarge(this.limit);
    if (!this.canRead(type)) return this.expectNothing(exchange, type);
    return (read ? Promise.resolve(read) : readBytes(exchange, this.limit)).then((bytes) => {
      const text = decodeBody(bytes, type);
      const keep = (input: SourceInput): SourceInput => {
        leaveBody(exchange.holder, bytes, text, input);
        exchange.markRead(text);
        return input;
      };
      const input = this.fromText(text, type, isUtf8Of(bytes, type) ? bytes : undefined);
      return input instanceof Promise ? input.then(keep) : keep(input);
    });
  }

  private async fromUpload(
    exchange: Exchange,
    type: MediaType,
    kept: Buffer | undefined,
    isInflated: boolean,
  ): Promise<SourceInput> {
    if (!isInflated && encodingOf(exchange)) {
      throw new RejectionError(415, 'A multipart body must have no Content-Encoding.');
    }
    const files = new StoredFiles(this.settings.uploads?.dir, exchange);
    const upload = new Multipart(this.guarded, this.settings, files);
    noteRead(exchange.holder, { upload, files });
    const input = await upload.read(type, Pump.of(exchange, this.settings, kept));
    exchange.holder.body = upload.fields();
    exchange.markRead(undefined);
    return input;
  }

  /** A chunked body may turn out to be none, and then its type does not matter. */
  private async expectNothing(exchange: Exchange, type: MediaType): Promise<SourceInput> {
    const bytes =
      announcedLength(exchange) === undefined &&
      (await readBytes(exchange, 0).catch(() => undefined));
    if (!bytes || bytes.length > 0) throw unsupported(type, this.settings);
    return emptyBodyInput(this.guarded);
  }

  /** Otherwise it is a value: what a host's own parser has made, or a test has set. */
  private isAsSent(exchange: Exchange, content: Buffer | string, type: MediaType): boolean {
    if (isPreset(exchange, type)) return false;
    return typeof content !== 'string' || this.isSourceText(exchange, content, type);
  }

  /** A host's bytes get all the checks that the stream would. */
  private async fromHost(
    exchange: Exchange,
    content: Buffer | string,
    type: MediaType,
  ): Promise<SourceInput> {
    if (!this.canRead(type)) throw unsupported(type, this.settings);
    if (typeof content !== 'string') {
      return this.fromText(decodeBody(await readBytes(exchange, this.limit, content), type), type);
    }
    if (Buffer.byteLength(content) > this.limit) throw tooLarge(this.limit);
    return this.fromText(content.replace(/^\ufeff/, ''), type);
  }

  private fromKept(exchange: Exchange, content: Buffer | string, type: MediaType): Reading {
    this.admit(exchange, type);
    if (typeof content !== 'string' && this.isTextual(type)) {
      return this.fromText(decodeBody(content, type), type);
    }
    if (typeof content === 'string' && this.isSourceText(exchange, content, type)) {
      return this.fromText(content.replace(/^\ufeff/, ''), type);
    }
    // Text or bytes where a shape is expected mean the wrong Content-Type, not a wrong value.
    const inputs = inputsOf(this.guarded.definition, JSON_MODE.asText());
    const isWanted = inputs.includes(typeof content === 'string' ? 'string' : 'other');
    if (type.family === 'multipart' || !(isWanted || this.isTextual(type))) {
      throw unsupported(type, this.settings);
    }
    return { value: content, source: sourceOf(type) };
  }

  /** A string may be express.text's JSON, or the JSON string that a lenient parser has read. */
  private isSourceText(exchange: Exchange, text: string, type: MediaType): boolean {
    if (!this.isTextual(type)) return false;
    return (
      !isJsonType(type.essence) ||
      Buffer.byteLength(text) === announcedLength(exchange) ||
      !inputsOf(this.guarded.definition, JSON_MODE).includes('string')
    );
  }

  private fromParsed(
    exchange: Exchange,
    { value, text }: { value: unknown; text?: string },
    type: MediaType,
  ): SourceInput {
    const { guarded, settings } = this;
    this.admit(exchange, type);
    if (type.family === 'json') return parsedJsonInput(value, text, exchange, guarded, settings);
    if (type.family !== 'form' && type.family !== 'multipart') {
      return { value, source: sourceOf(type) };
    }
    // The route's own parser for forms has made it, for an earlier guard.
    if (parserFor(type, settings) && readBodyOf(exchange.holder)) return { value, source: 'text' };
    if (!isPlainObject(value)) throw unsupported(type, settings);
    const upload = readBodyOf(exchange.holder)?.upload;
    if (upload && !(upload instanceof Multipart)) {
      throw new DefinitionError(`The guard that has read the upload ${FROM_OTHER_COPY}`);
    }
    const pairs =
      type.family === 'multipart'
        ? (upload?.pairsFor(value, guarded, settings) ?? multipartPairs(value, exchange, settings))
        : pairsOfParsedForm({ fields: value, text, type, exchange }, guarded, settings);
    return formInput(pairs, guarded, settings);
  }

  /** What the app's parser has read passes, unless the route has set `accepts` or a limit of its own. */
  private admit(exchange: Exchange, type: MediaType): void {
    const { accepts, maxBodyBytes = Infinity } = this.settings;
    if (accepts && !isPreset(exchange, type) && !isTaken(type, this.settings)) {
      throw unsupported(type, this.settings);
    }
    if (type.family !== 'multipart' && (announcedLength(exchange) ?? 0) > maxBodyBytes) {
      throw tooLarge(maxBodyBytes);
    }
  }

  private fromText(text: string, type: MediaType, utf8?: Buffer): Reading {
    const { guarded, settings } = this;
    if (text === '') return emptyBodyInput(guarded);
    const parser = parserFor(type, settings);
    if (typeof parser === 'function') return runParser(parser, text, type, guarded);
    if (type.family !== 'form') return jsonInput(text, utf8, guarded, settings);
    return formInput(formPairs(text, guarded, settings, formCharset(type)), guarded, settings);
  }
}

/** A host that sets the body itself may give no type. */
const isPreset = (exchange: Exchange, type: MediaType): boolean =>
  type.essence === '' && announcedLength(exchange) === 0;

async function runParser(
  parse: BodyParser,
  text: string,
  type: MediaType,
  { definition }: GuardedSource,
): Promise<SourceInput> {
  try {
    return { value: fillEmptyRoot(await parse(text), definition), source: sourceOf(type) };
  } catch (error) {
    if (error instanceof RejectionError || error instanceof DefinitionError || isProblem(error)) {
      throw error;
    }
    // The parser's own message may quote the input.
    throw new RejectionError(400, BROKEN_BODY);
  }
}
