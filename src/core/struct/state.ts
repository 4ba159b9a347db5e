import type { Definition } from '../definition';
import { JSON_MODE, Mode } from '../mode';
import { Parser, type ParseOptions } from '../parse/parser';
import { readerOf } from '../parse/reader';
import type { Reader } from '../parse/run';
import type { Dictionary } from '../values/objects';
import { bindClass, type StructBinding, type StructConstructor } from './binding';
import type { Layout } from './layout';
import { shapeKind, type Shape } from './shape';
import type { ShapeSpec } from './spec';
import { updateReader } from './update';

/** What one struct class knows about itself. A subclass has a state of its own. */
export class StructState {
  readonly definition: Definition;
  readonly shape: Shape;
  private readonly binding: StructBinding;
  private verified: Parser | undefined = undefined;
  private dataDefinition: Definition | undefined = undefined;

  constructor(
    readonly owner: StructConstructor,
    base: StructConstructor,
    spec: ShapeSpec,
  ) {
    this.binding = bindClass(owner, base, spec);
    const kind = shapeKind(spec, this.binding);
    this.shape = kind.shape;
    this.definition = { kind, steps: [] };
  }

  get parser(): Parser {
    return (this.verified ??= new Parser(this.definition));
  }

  get layout(): Layout {
    return this.shape.layout(JSON_MODE);
  }

  /** Reads the fields for `new`, which has its instance already. */
  dataReader(options: ParseOptions | undefined): Reader {
    const binding = { ...this.binding, isPassive: false, construct: (data: Dictionary) => data };
    this.dataDefinition ??= { kind: shapeKind(this.shape.spec, binding), steps: [] };
    return readerOf(this.dataDefinition, codeMode(options));
  }

  updateReader(instance: object, options: ParseOptions | undefined): Reader {
    return updateReader(this.shape.plainReader(codeMode(options)), instance as Dictionary);
  }
}

const codeMode = (options: ParseOptions | undefined): Mode =>
  Mode.of(options?.coerce ? 'text' : 'code', options?.strict === true);
