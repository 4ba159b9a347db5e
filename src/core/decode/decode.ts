import { BROKEN_JSON, NOT_A_STRING } from '../issues/common';
import { finishDecoded, rejectsRepeats } from '../json/document';
import { withoutBom } from '../json/input';
import type { Definition } from '../model/definition';
import type { Fields, FieldsOutput, Infer, Schema } from '../model/infer';
import { Mode } from '../model/mode';
import type { Reader } from '../model/run';
import { Parser, type DecodeOptions, type ParseResult } from '../parse/parser';
import { definitionOfAny } from '../types/shape';
import { cached } from '../values/cache';
import { textReaderOf } from './text-reader';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Undefined for bytes that are no UTF-8. */
function textOf(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function bytesOf(input: unknown): Uint8Array | undefined {
  if (input instanceof Uint8Array) return input;
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  return Object.prototype.toString.call(input) === '[object ArrayBuffer]'
    ? new Uint8Array(input as ArrayBuffer)
    : undefined;
}

/** The way from JSON into one type or struct. */
class SchemaDecoder {
  readonly parser: Parser;
  private defaultReader: Reader | undefined = undefined;

  constructor(definition: Definition) {
    this.parser = new Parser(definition);
  }

  reader(options: DecodeOptions | undefined): Reader {
    if (!options) return (this.defaultReader ??= this.reader({}));
    const { parser } = this;
    const mode = Mode.of(options.coerce ? 'text' : 'json', options.strict === true);
    const textReader = textReaderOf(parser.definition, mode);
    const rejects = rejectsRepeats(options.duplicateKeys);
    // A struct that its decoder finishes needs no reader.
    const read: Reader = (input, run, depth) =>
      parser.reader(options)((run.root = input), run, depth);

    return (input, run) => {
      const bytes = typeof input === 'string' ? undefined : bytesOf(input);
      if (!bytes && typeof input !== 'string') return run.fail(NOT_A_STRING);
      const marked = bytes ? textOf(bytes) : (input as string);
      if (marked === undefined) return run.fail(BROKEN_JSON);
      const text = withoutBom(marked);
      const decoded = textReader.read(
        text,
        text.length === marked.length ? bytes : undefined,
        run,
        rejects,
      );
      return decoded ? finishDecoded(decoded, read, run) : run.fail(BROKEN_JSON);
    };
  }
}

const decoderOf = cached((schema: object) => new SchemaDecoder(definitionOfAny(schema)));

type JsonSource = string | Uint8Array | ArrayBuffer;

/** `safeParse`, from JSON as text or as UTF-8. Broken JSON is a `format` issue. */
export function safeDecode<S extends Schema | Fields>(
  schema: S,
  input: JsonSource,
  options?: DecodeOptions,
): ParseResult<Output<S>> {
  const decoder = decoderOf(schema);
  return decoder.parser.runText(decoder.reader(options), input, options) as never;
}

/** `parse`, from JSON as text or as UTF-8. A bigint or a decimal gets all the digits of a number. */
export const decode = <S extends Schema | Fields>(
  schema: S,
  input: JsonSource,
  options?: DecodeOptions,
): Output<S> => decoderOf(schema).parser.unwrap(safeDecode(schema, input, options)) as never;

type Output<S> = S extends Schema ? Infer<S> : FieldsOutput<S>;
