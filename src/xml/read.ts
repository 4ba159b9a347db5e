import { definitionOf, type Definition } from '../core/model/definition';
import type { Infer, Schema } from '../core/model/infer';
import type { Reader } from '../core/model/run';
import { Parser, type ParseOptions } from '../core/parse/parser';
import { fullReaderOf } from '../core/parse/readers';
import { fillEmptyRoot } from '../core/request/inputs';
import { rootMode } from '../core/request/list-spellings';
import { RejectionError } from '../core/request/problem';
import { cached } from '../core/values/cache';
import { parseXml } from './parse';

const parserOf = cached((definition: Definition) => new Parser(definition));

/** `parse`, from XML text. Broken XML is a `ValidationError` too. */
export function fromXml<S extends Schema>(
  schema: S,
  xml: string,
  options?: ParseOptions,
): Infer<S> {
  const definition = definitionOf(schema);
  const parser = parserOf(definition);

  const read: Reader = (_input, run, depth) => {
    try {
      run.root = fillEmptyRoot(parseXml(xml), definition);
    } catch (error) {
      if (!(error instanceof RejectionError)) throw error;
      return run.fail({ code: 'format', params: { format: 'xml' }, message: error.message });
    }
    return fullReaderOf(definition, rootMode('xml', options?.strict === true))(
      run.root,
      run,
      depth,
    );
  };
  return parser.unwrap(parser.run(read, xml, options)) as Infer<S>;
}
