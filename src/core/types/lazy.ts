import { functionMistake } from '../checks/rules';
import { bare, definitionOf, inputsOf, type Definition } from '../model/definition';
import type { Holds } from '../model/infer';
import type { Kind } from '../model/kind';
import type { Reader } from '../model/run';
import { hasName, mayTransform } from '../model/structure';
import { readOnce } from '../parse/attempt';
import { blankOf, fullReaderOf } from '../parse/readers';
import { schemaOf } from '../shape/derive';
import { Type } from './type';

function lazyKind(resolve: () => unknown): Kind {
  let resolved: Definition | undefined;
  const target = (): Definition => (resolved ??= definitionOf(resolve()));
  return {
    structure: { form: 'lazy', target },
    takes: (mode) => inputsOf(target(), mode),
    blank: { means: (mode) => blankOf(target(), mode) },
    reader(mode) {
      let read: Reader | undefined;
      return (input, run, depth) =>
        readOnce((read ??= fullReaderOf(target(), mode)), input, run, depth, mode.isText);
    },
    owns: (value) => target().kind.owns(value) || mayTransform(target()),
    patch: (deepen) => lazyKind(() => schemaOf(deepen(target()))),
    mistake: functionMistake(resolve, 't.lazy'),
    schema(describer, mode) {
      const build = () => describer.describe(target(), mode);
      return hasName(target()) ? build() : describer.refer(target(), 'Recursive', mode, build);
    },
  };
}

/**
 * A type that is looked up at first use, for recursion: `t.lazy<Category>(() => Category)`.
 * The compiler cannot check the function without going in a circle, so name the output yourself.
 * Before TypeScript 5.5, write the function as `(): unknown => Category`.
 */
export const lazy = <Output = unknown, In = unknown>(
  resolve: () => void,
): Type<Output, In> & Holds<{ lazy: true }> => new Type(bare(lazyKind(resolve)));
