import { bare, type Definition } from '../model/definition';
import { JSON_MODE, Mode } from '../model/mode';
import type { Reader } from '../model/run';
import type { Layout, Shape, ShapeSpec, StructBinding, StructConstructor } from '../model/shape';
import { Parser, type ParseOptions } from '../parse/parser';
import { fullReaderOf } from '../parse/readers';
import { fieldLoopOf } from '../shape/field-loop';
import { shapeKind } from '../shape/kind';
import type { Dictionary } from '../values/objects';
import { bindClass } from './binding';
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
    this.shape = kind.structure;
    this.definition = bare(kind);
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
    this.dataDefinition ??= bare(shapeKind(this.shape.spec, binding));
    return fullReaderOf(this.dataDefinition, codeMode(options));
  }

  updateReader(instance: object, options: ParseOptions | undefined): Reader {
    return updateReader(fieldLoopOf(this.shape, codeMode(options)), instance as Dictionary);
  }
}

const codeMode = (options: ParseOptions | undefined): Mode =>
  Mode.of(options?.coerce ? 'text' : 'code', options?.strict === true);
