import { definitionOf, inputsOf, type Definition, type Kind } from '../definition';
import { readOnce } from '../parse/attempt';
import { blankOf, readerOf } from '../parse/reader';
import type { Reader } from '../parse/run';
import { mayTransform, write } from '../write';
import { bare, Type } from './type';

function lazyKind(resolve: () => unknown): Kind {
  let resolved: Definition | undefined;
  const target = (): Definition => (resolved ??= definitionOf(resolve()));
  return {
    isLazy: true,
    members: () => [target()],
    takes: (mode) => inputsOf(target(), mode),
    blank: (mode) => blankOf(target(), mode),
    reader(mode) {
      let read: Reader | undefined;
      return (input, run, depth) =>
        readOnce((read ??= readerOf(target(), mode)), input, run, depth);
    },
    owns: (value) => target().kind.owns(value) || mayTransform(target()),
    write: (value: unknown, style) => write(target(), value, style),
    schema(builder, mode) {
      const build = () => builder.describe(target(), mode);
      return target().kind.shape?.name
        ? build()
        : builder.refer(target(), 'Recursive', mode, build);
    },
  };
}

/**
 * A type that is looked up at first use, for recursion: `t.lazy<Category>(() => Category)`.
 * The compiler cannot check the function without going in a circle, so name the output yourself.
 */
export const lazy = <Output = unknown, In = unknown>(resolve: () => void): Type<Output, In> =>
  new Type(bare(lazyKind(resolve)));
