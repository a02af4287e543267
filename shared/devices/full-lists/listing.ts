import { compressed, summed, type Checksum } from '../../platform/gzip-parts.ts';
import { tallyOf, type Instance } from '../rules/instances.ts';
import { selects, type Selection } from '../rules/selection.ts';
import { formatOneRecord, formatTwoRecord, headerOf, trailerOf, type Device, type Heading } from '../sg18/layouts.ts';

/** One full file, as far as it has been listed. */
export interface FullFile {
  readonly folder: string;
  readonly heading: Heading;
  readonly selection: Selection;
  readonly records: number;
  readonly checksum: Checksum;
  /** The steps that added to it. */
  readonly parts: readonly number[];
}

const PIECE_BYTES = 1024 * 1024;
// Text that waited for a whole piece would outlive the young generation, and cost more to collect than to make.
const TEXT_CHARACTERS = 4096;

/** What one step adds to a full file: an insert for each live instance. It is compressed on other threads meanwhile. */
export class Listing {
  readonly #file: FullFile;
  readonly #pieces: Promise<Buffer>[] = [];
  /** Used again, because each few dozen new ones would bring on a full collection. */
  readonly #spare: Buffer[] = [];
  #piece: Buffer = Buffer.allocUnsafe(PIECE_BYTES);
  #filled = 0;
  #text: string;
  #records: number;
  #checksum: Checksum;

  constructor(file: FullFile) {
    this.#file = file;
    this.#text = file.parts.length === 0 ? headerOf(file.heading) : '';
    this.#records = file.records;
    this.#checksum = file.checksum;
  }

  add(subject: string, instances: readonly Instance[], device: Device): void {
    const { selection, heading } = this.#file;
    for (const { insert, ageing } of instances) {
      if (ageing || !selects(selection, insert, insert.reason)) continue;
      this.#records++;
      this.#text +=
        heading.format === 1
          ? formatOneRecord(subject, insert)
          : formatTwoRecord(subject, insert, device, tallyOf(instances, selection.edition));
    }
    if (this.#text.length >= TEXT_CHARACTERS) this.#encode();
  }

  /** Waits until the compression is only a few pieces behind. */
  async keepPace(): Promise<void> {
    await this.#pieces.at(-4);
  }

  async close(step: number, isLast: boolean): Promise<{ file: FullFile; part?: Buffer }> {
    if (isLast) this.#text += trailerOf(this.#file.heading, this.#records);
    this.#encode();
    if (this.#filled > 0) this.#compress();
    if (this.#pieces.length === 0) return { file: this.#file };
    return {
      file: { ...this.#file, records: this.#records, checksum: this.#checksum, parts: [...this.#file.parts, step] },
      part: Buffer.concat(await Promise.all(this.#pieces)),
    };
  }

  #encode(): void {
    if (this.#filled + this.#text.length > PIECE_BYTES) this.#compress();
    this.#filled += this.#piece.write(this.#text, this.#filled, 'latin1');
    this.#text = '';
  }

  #compress(): void {
    const [whole, piece] = [this.#piece, this.#piece.subarray(0, this.#filled)];
    [this.#piece, this.#filled] = [this.#spare.pop() ?? Buffer.allocUnsafe(PIECE_BYTES), 0];
    this.#checksum = summed(this.#checksum, piece);
    this.#pieces.push(compressed(piece).finally(() => this.#spare.push(whole)));
  }
}
