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

const PIECE_CHARACTERS = 512 * 1024;

/** What one step adds to a full file: an insert for each live instance. It is compressed on other threads meanwhile. */
export class Listing {
  readonly #file: FullFile;
  readonly #pieces: Promise<Buffer>[] = [];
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
    if (this.#text.length >= PIECE_CHARACTERS) this.#compress();
  }

  /** Waits until the compression is only a few pieces behind. */
  async keepPace(): Promise<void> {
    await this.#pieces.at(-4);
  }

  async close(step: number, isLast: boolean): Promise<{ file: FullFile; part?: Buffer }> {
    if (isLast) this.#text += trailerOf(this.#file.heading, this.#records);
    if (this.#text !== '') this.#compress();
    if (this.#pieces.length === 0) return { file: this.#file };
    return {
      file: { ...this.#file, records: this.#records, checksum: this.#checksum, parts: [...this.#file.parts, step] },
      part: Buffer.concat(await Promise.all(this.#pieces)),
    };
  }

  #compress(): void {
    const piece = Buffer.from(this.#text, 'latin1');
    this.#text = '';
    this.#checksum = summed(this.#checksum, piece);
    this.#pieces.push(compressed(piece));
  }
}
