import { fastPaths } from '../fast-paths';
import { takesDigits } from '../json/input';
import { bare, type Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import type { Run } from '../model/run';
import type { Shape, ShapeSpec, StructConstructor } from '../model/shape';
import { Parser } from '../parse/parser';
import { hasEqualFields } from '../shape/equality';
import { copyFields } from '../shape/instance';
import { shapeKind } from '../types/shape';
import { once } from '../values/cache';
import type { Dictionary } from '../values/objects';
import { writeFields } from '../write/dto';
import { planFields } from '../write/plan';
import { COPY, TO_JSON, type Target } from '../write/target';
import { bindClass } from './binding';

type DtoWriter = (dto: object) => Dictionary;

/** What one struct class knows about itself. A subclass has a state of its own. Each part is made at first use. */
export class StructState {
  readonly definition: Definition;
  readonly shape: Shape;
  /** The same fields, read into the instance that `new` has made. */
  readonly filling: Definition;
  readonly takesDigits = once(() => takesDigits(this.definition));
  readonly jsonWriter = once(() => this.writerFor(TO_JSON));
  readonly copier = once(() => this.writerFor(COPY));
  readonly equality = once(() => fastPaths?.shapeEquality(this.shape) ?? hasEqualFields);
  #parser: Parser | undefined;

  constructor(
    readonly owner: StructConstructor,
    base: StructConstructor,
    spec: ShapeSpec,
    define: (spec: ShapeSpec) => StructConstructor,
  ) {
    const binding = bindClass(owner, base, spec, define);
    const kind = shapeKind(spec, binding);
    this.shape = kind.structure;
    this.definition = bare(kind);
    const construct = (data: Dictionary, run: Run): object =>
      copyFields(data, run.instance as object);
    this.filling = bare(shapeKind(spec, { ...binding, hasNoConstructorCode: false, construct }));
  }

  get parser(): Parser {
    return (this.#parser ??= new Parser(this.definition));
  }

  writerFor(target: Target): DtoWriter {
    const unrolled = fastPaths?.unrolledDataWriter(this.shape, JSON_MODE, target);
    if (unrolled) return unrolled as DtoWriter;
    const plan = planFields(this.shape, JSON_MODE, target);
    return (dto) => writeFields(plan, dto as Dictionary, target);
  }
}
