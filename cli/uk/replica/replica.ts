import { mapInParallel } from '../../../shared/platform/batches.ts';
import { ownerOf } from '../../../shared/platform/credentials.ts';
import { XmlError } from '../../../shared/platform/xml/read-xml.ts';
import { readSoap } from '../../../shared/platform/xml/soap.ts';
import { algorithmNamed } from '../../../shared/porting/uk/ecc.ts';
import { SECTION, selects } from '../../../shared/porting/uk/numbers.ts';
import { UK } from '../../../shared/porting/uk/service.ts';
import {
  DOWNLOAD_HEADERS,
  DOWNLOAD_PATH,
  MAX_SECTIONS_A_MESSAGE,
  writeDownloadRequest,
  type Download,
} from '../../../shared/porting/uk/wire/download-request.ts';
import { describeFault } from '../../../shared/porting/uk/wire/faults.ts';
import { readResponse, type Code, type SectionData } from '../../../shared/porting/uk/wire/read-response.ts';
import { newId } from '../../../shared/porting/uk/wire/values.ts';
import { CommandError, type Api } from '../../api.ts';
import { listSections } from '../sections.ts';
import { DamagedCopyError, type Copy } from './copy.ts';
import { countLines, eccOf, Entries, withChanges } from './lines.ts';

export interface Update {
  readonly section: string;
  readonly type: 'full' | 'incremental';
  readonly checkpoint: number;
  /** How many came in the download. */
  readonly records: number;
  /** What went wrong at an earlier try. */
  readonly after?: string;
}

export interface Survey {
  readonly wanted: string[];
  /** Set if the copy has Sections that the hub no longer offers. */
  readonly trouble?: CommandError;
}

const frozenError = ([first, ...others]: readonly string[]): CommandError =>
  new CommandError(
    `The hub no longer offers ${first}${others.length > 0 ? ` and ${others.length} more` : ''}, so the copy is ` +
      "out of date there. Ask the hub's administrator for each such Section, or delete its file.",
  );

/** A Section's data is not what its hashes say. */
class MismatchError extends Error {}

const MAX_FRUITLESS_REQUESTS = 3;

/** Codes by other algorithms are passed over. Gives how many it checked. */
function check(lines: Buffer, codes: readonly Code[], what: string): number {
  const known = codes.filter(({ algorithm }) => algorithmNamed(algorithm));
  const wrong = known.find(({ algorithm, value }) => eccOf(lines, algorithmNamed(algorithm)!) !== value);
  if (wrong) throw new MismatchError(`${what} does not have its ${algorithmNamed(wrong.algorithm)} ECC.`);
  return known.length;
}

async function* bodyOf({ body }: Response): AsyncGenerator<Uint8Array> {
  try {
    yield* (body ?? []) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw new XmlError(`It broke off: ${(error as Error).message}.`);
  }
}

async function refusalIn(response: Response): Promise<string> {
  try {
    return `The hub refused the download. ${describeFault(readSoap(await response.text()))}`;
  } catch {
    return `The hub answered ${response.status} ${response.statusText}.`;
  }
}

/** A provider's side of the download service. It stores nothing that it has not verified. */
export class Replica {
  readonly copy: Copy;
  readonly selection: readonly string[];
  readonly #hub: Api;
  readonly #provider: string;

  /** @param selection Sections, or their first digits */
  constructor(hub: Api, copy: Copy, selection: readonly string[] = ['0']) {
    const owner = ownerOf(hub.secret);
    if (owner?.service !== UK) throw new CommandError("A replica needs a UK provider's secret in PORTICO_TOKEN.");
    [this.copy, this.selection, this.#hub, this.#provider] = [copy, selection, hub, owner.id];
  }

  /**
   * ND1024 has no list of Sections, so first digits are looked up by the hub's own route.
   * @param onlyBehind leaves out those that the list shows to be current
   */
  async survey(onlyBehind = false): Promise<Survey> {
    const wanted = new Set(this.selection.filter((start) => SECTION.test(start)));
    const listed = this.selection.every((start) => wanted.has(start)) ? [] : await listSections(this.#hub);
    const [served, frozen] = [new Set([...wanted, ...listed.map(({ section }) => section)]), [] as string[]];
    for (const section of await this.copy.sections())
      // One that was never written is in no list, and has the checkpoint 0.
      if (selects(this.selection, section) && !served.has(section) && (await this.copy.checkpoint(section)) !== 0)
        frozen.push(section);
    for (const { section, checkpoint = -1 } of listed) {
      if (!selects(this.selection, section)) continue;
      if (onlyBehind && checkpoint === (await this.copy.checkpoint(section))) wanted.delete(section);
      else wanted.add(section);
    }
    return { wanted: [...wanted].sort(), trouble: frozen.length > 0 ? frozenError(frozen) : undefined };
  }

  /** Brings the Sections up to date, in as many requests as it takes. A mismatch is mended by a full download. */
  async *sync(sections: readonly string[], isFull = false): AsyncGenerator<Update> {
    const left = new Set(sections);
    const mismatches = new Map<string, string>();
    for (let [fruitless, trouble] = [0, '']; left.size > 0; fruitless++) {
      if (fruitless === MAX_FRUITLESS_REQUESTS)
        throw new CommandError(`No sound download of ${[...left][0]} came in ${fruitless} tries. ${trouble}`);
      const downloads = await mapInParallel([...left].slice(0, MAX_SECTIONS_A_MESSAGE), 16, async (section) => ({
        section,
        since: isFull || mismatches.has(section) ? undefined : await this.copy.checkpoint(section),
      }));
      try {
        for await (const data of this.#download(downloads)) {
          const { section, mode: type, checkpoint } = data;
          const asked = downloads.find((download) => download.section === section);
          if (!asked) throw new XmlError(`It has the Section ${section}, which was not asked for.`);
          // An omitted Section's checkpoint says nothing of the copy.
          if (type === 'omitted') continue;
          try {
            const records = await this.#apply(data, asked);
            left.delete(section);
            fruitless = -1;
            yield { section, type, checkpoint, records, after: mismatches.get(section) };
          } catch (error) {
            if (!(error instanceof MismatchError)) throw error;
            mismatches.set(section, (trouble = error.message));
          }
        }
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        trouble = `The answer cannot be read. ${error.message}`;
      }
    }
  }

  async *#download(downloads: readonly Download[]): AsyncGenerator<SectionData<Entries>> {
    const id = newId(this.#provider);
    const response = await this.#hub.reach(`${this.#hub.url}/${UK}${DOWNLOAD_PATH}`, {
      method: 'POST',
      headers: { ...DOWNLOAD_HEADERS, authorization: `Bearer ${this.#hub.secret}` },
      body: writeDownloadRequest({ id, downloads }),
    });
    if (!response.ok) throw new CommandError(await refusalIn(response));
    yield* readResponse(bodyOf(response), id, (section) => new Entries(section));
  }

  async #apply(data: SectionData<Entries>, { since }: Download): Promise<number> {
    const { section, checkpoint, fullEccs } = data;
    const sent = data.entries.lines();
    if (check(sent, data.eccs, 'The download') === 0) throw new MismatchError('The download has no ECC that is known.');
    if (data.mode === 'full') await this.copy.write(section, { checkpoint, lines: sent });
    else {
      const held = await this.copy.read(section).catch((error: unknown) => {
        throw error instanceof DamagedCopyError ? new MismatchError('The copy was damaged.') : error;
      });
      if (!held || held.checkpoint !== since) throw new MismatchError('The changes are not to this copy.');
      const lines = withChanges(held.lines, sent);
      // Section 7.7 lets it be of either version.
      if (fullEccs.some((code) => code.checkpoint !== checkpoint && code.checkpoint !== since))
        throw new MismatchError('The download has a fullEcc of some other checkpoint.');
      const of = (version: number): Code[] => fullEccs.filter((code) => code.checkpoint === version);
      check(lines, of(checkpoint), 'The copy');
      if (since !== checkpoint) check(held.lines, of(since), 'The copy');
      if (since !== checkpoint || sent.length > 0) await this.copy.write(section, { checkpoint, lines });
    }
    return countLines(sent);
  }
}
