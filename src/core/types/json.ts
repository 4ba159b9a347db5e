import { BROKEN_JSON, NOT_A_STRING, wrongType } from '../issues/common';
import { tryJson } from '../json/input';
import { bare, definitionOf, type Definition } from '../model/definition';
import type { Holds, InputValue, Schema, Value } from '../model/infer';
import type { Kind } from '../model/kind';
import type { Reader } from '../model/run';
import { mayTransform } from '../model/structure';
import { readOnce } from '../parse/attempt';
import { fullReaderOf } from '../parse/readers';
import { unwrap } from '../text/markers';
import { isArray } from '../values/objects';
import { Type } from './type';

const REPEATED = wrongType('string', 'repeated');

/** Reads the value that a string of JSON holds. */
function jsonTextReader(read: Reader): Reader {
  return (text, run, depth) => {
    if (typeof text !== 'string') return run.fail(NOT_A_STRING);
    const json = tryJson(text, {});
    return json ? read(json.value, run, depth) : run.fail(BROKEN_JSON);
  };
}

function jsonKind(inner: Definition): Kind {
  return {
    structure: { form: 'json', inner },
    takes: () => ['string'],
    reader(mode) {
      const readText = jsonTextReader(fullReaderOf(inner, mode.with({ source: 'json' })));
      const readOwn = mode.source === 'code' && fullReaderOf(inner, mode);
      return (sent, run, depth) => {
        const input = unwrap(sent);
        if (depth >= run.maxDepth) return run.failTooDeep();
        if (readOwn && typeof input !== 'string') return readOwn(input, run, depth + 1);
        if (mode.isText && isArray(input)) return run.fail(REPEATED);
        return readOnce(readText, input, run, depth + 1, false, true);
      };
    },
    owns: (value) => value === null || inner.kind.owns(value) || mayTransform(inner),
    schema: (describer, mode) => ({
      type: 'string',
      contentMediaType: 'application/json',
      contentSchema: describer.describe(inner, mode.with({ source: 'json' })),
    }),
  };
}

/** A value of another type, from JSON that is held in a string. */
export const json = <S extends Schema>(
  inner: S,
): Type<Value<S>, string | InputValue<S>> & Holds<{ one: S }> =>
  new Type(bare(jsonKind(definitionOf(inner))));
