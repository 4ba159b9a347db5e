import type { Context } from '../../../core/model/info';
import { isBytes } from '../../../core/response/bodies';
import { mismatch } from '../../../core/response/mismatch';
import type { PlannedResponse } from './plan';
import type { ResponseStream } from './response-stream';
import { encodeText, toBuffer } from './text';

/** Turns the items of a source into bytes. */
export class Chunks {
  private prepared: Promise<Buffer | undefined> | undefined;
  private isFirst = true;
  private hasRawChunks = false;

  constructor(
    readonly source: ResponseStream,
    private readonly planned: PlannedResponse,
    private readonly context: Context | undefined,
  ) {}

  /** Whether a comment may be sent now. A raw chunk may end in the middle of an event. */
  get takesComments(): boolean {
    const { isLive = false, writeItem } = this.planned;
    return isLive && writeItem !== undefined && !this.hasRawChunks;
  }

  /** Makes the next chunk ahead of time. */
  prepare(): Promise<unknown> {
    return (this.prepared = this.make());
  }

  /** Undefined at the end. It rejects for an item that does not fit, and for the source's own error. */
  next(): Promise<Buffer | undefined> {
    const chunk = this.prepared ?? this.make();
    this.prepared = undefined;
    return chunk;
  }

  private async make(): Promise<Buffer | undefined> {
    const step = await this.source.next();
    if (step.done) return undefined;
    const { value } = step;
    const { status, charset, writeItem } = this.planned;
    const isRaw = typeof value === 'string' || isBytes(value);
    const isTyped = writeItem && (this.source.isGenerator || !isRaw);
    const content = isTyped ? await writeItem(value, this.context) : isRaw && value;
    if (content === false) throw mismatch(status, 'has a chunk that is neither text nor bytes');
    const { isFirst } = this;
    this.isFirst = false;
    this.hasRawChunks ||= !isTyped;
    return typeof content === 'string' ? encodeText(content, charset, isFirst) : toBuffer(content);
  }
}
