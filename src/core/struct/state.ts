import { takesDigits } from '../json/input';
import { bare, type Definition } from '../model/definition';
import { JSON_MODE, Mode } from '../model/mode';
import type { Reader, Run } from '../model/run';
import type { Layout, Shape, ShapeSpec, StructConstructor } from '../model/shape';
import { Parser, type ParseOptions } from '../parse/parser';
import { fullReaderOf } from '../parse/readers';
import { shapeEquality, type Equality } from '../shape/equality';
import { shapeKind } from '../shape/kind';
import { shapeWriterOf, type ShapeWriter } from '../shape/write';
import type { Dictionary } from '../values/objects';
import { COPY, WIRE } from '../write/write';
import { bindClass, copyFields } from './binding';
import { updateReaderOf } from './update';

/** What one struct class knows about itself. A subclass has a state of its own. Each part is made at first use. */
export class StructState {
  readonly definition: Definition;
  readonly shape: Shape;
  /** The same fields, read into the instance that `new` has made. */
  private readonly underway: Definition;
  private verified: Parser | undefined = undefined;
  private wire: ShapeWriter | undefined = undefined;
  private copy: ShapeWriter | undefined = undefined;
  private wantsDigits: boolean | undefined = undefined;
  private equality: Equality | undefined = undefined;

  constructor(
    readonly owner: StructConstructor,
    base: StructConstructor,
    spec: ShapeSpec,
  ) {
    const binding = bindClass(owner, base, spec);
    const kind = shapeKind(spec, binding);
    this.shape = kind.structure;
    this.definition = bare(kind);
    const construct = (data: Dictionary, run: Run): object =>
      copyFields(data, run.instance as object);
    this.underway = bare(shapeKind(spec, { ...binding, isPassive: false, construct }));
  }

  get parser(): Parser {
    return (this.verified ??= new Parser(this.definition));
  }

  get layout(): Layout {
    return this.shape.layout(JSON_MODE);
  }

  get takesDigits(): boolean {
    return (this.wantsDigits ??= takesDigits(this.definition));
  }

  fillReader(options: ParseOptions | undefined): Reader {
    return fullReaderOf(this.underway, codeMode(options));
  }

  updateReader(options: ParseOptions | undefined): Reader {
    return updateReaderOf(this.shape, codeMode(options));
  }

  get writeWire(): ShapeWriter {
    return (this.wire ??= shapeWriterOf(this.shape, WIRE));
  }

  get writeCopy(): ShapeWriter {
    return (this.copy ??= shapeWriterOf(this.shape, COPY));
  }

  get equals(): Equality {
    return (this.equality ??= shapeEquality(this.shape));
  }
}

const codeMode = ({ coerce, strict }: ParseOptions = {}): Mode =>
  Mode.of(coerce ? 'text' : 'code', strict === true);
