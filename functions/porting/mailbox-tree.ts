import { framesIn } from '../../shared/platform/frames.ts';
import { Problem } from '../../shared/platform/http/problem.ts';
import type { Link } from '../../shared/platform/link.ts';
import { LETTER_ID, letterKey, readMailbox, type Letter } from '../../shared/platform/outbox.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { take } from '../../shared/platform/store/scan.ts';
import { isTemporary, type Place, type Tree, type TreeEntry, type TreeFile } from '../../shared/platform/tree.ts';
import { filesFor, findFile, pathOnShelf, SHELVED_NAME, type Shelved } from '../../shared/porting/shelf.ts';
import type { CountryDefinition } from './definition.ts';
import { frameOf } from './link.ts';

const [TO_HUB, FROM_HUB, FILES] = ['to-hub', 'from-hub', 'files'];
const LISTED_LETTERS = 1000;
const MOST_UNFINISHED = 4;

const idIn = (name: string): string => name.slice(0, name.lastIndexOf('.'));

/** A party's messages as files: it puts its own in one directory, and fetches and deletes its mail in another. */
export class MailboxTree implements Tree {
  readonly #platform: Platform;
  readonly #country: CountryDefinition;
  readonly #link: Link;
  readonly #party: string;
  /** Uploads under a temporary name. They may hold subscribers' data, so they last only as long as the login. */
  readonly #unfinished = new Map<string, TreeFile>();

  constructor(platform: Platform, country: CountryDefinition, link: Link, party: string) {
    this.#platform = platform;
    this.#country = country;
    this.#link = link;
    this.#party = party;
  }

  async list([directory, ...deeper]: Place): Promise<TreeEntry[] | undefined> {
    const { store } = this.#platform;
    const [{ service }, party] = [this.#country, this.#party];
    if (directory === undefined) return [FILES, FROM_HUB, TO_HUB].map((name) => ({ name }));
    if (deeper.length > 0) return undefined;
    if (directory === TO_HUB) return [...this.#unfinished].map(([name, file]) => ({ name, file }));
    if (directory === FILES) {
      const shelved = await filesFor(store, service, party);
      const entries = await Promise.all(
        shelved.map(async (one) => ({ name: one.name, file: await this.#stored(one) })),
      );
      return entries.filter(({ file }) => file);
    }
    if (directory !== FROM_HUB) return undefined;
    const rows = await take(readMailbox(store, { service, party }, LISTED_LETTERS), LISTED_LETTERS);
    return Promise.all(
      rows.map(async ({ key, data }) => ({ name: `${key.sk}.${data.type}`, file: await this.#framed(data) })),
    );
  }

  async find([directory, name, ...deeper]: Place): Promise<TreeFile | undefined> {
    const { store } = this.#platform;
    const [{ service }, party] = [this.#country, this.#party];
    if (name === undefined || deeper.length > 0) return undefined;
    if (directory === TO_HUB) return this.#unfinished.get(name);
    if (directory === FILES) {
      const shelved = SHELVED_NAME.test(name) ? await findFile(store, service, { name, party }) : undefined;
      return shelved && this.#stored(shelved);
    }
    const id = idIn(name);
    if (directory !== FROM_HUB || !LETTER_ID.test(id)) return undefined;
    const letter = (await store.get(letterKey({ service, party }, id)))?.data;
    return letter && name === `${id}.${letter.type}` ? this.#framed(letter) : undefined;
  }

  async roomAt(place: Place): Promise<number> {
    if (place.length !== 2 || place[0] !== TO_HUB) throw new Problem(403, `Put your files in /${TO_HUB}/.`);
    return this.#country.messages.wire!.maxBytes;
  }

  async put(place: Place, content: Buffer): Promise<void> {
    await this.roomAt(place);
    const name = place[1]!;
    if (isTemporary(name)) {
      if (!this.#unfinished.has(name) && this.#unfinished.size >= MOST_UNFINISHED)
        throw new Problem(409, `${MOST_UNFINISHED} files still have temporary names. Rename or remove one.`);
      return void this.#unfinished.set(name, { content, size: content.length, modifiedAt: Date.now() });
    }
    const frames = framesIn(content, this.#link.frameEnd);
    if (frames.length === 0) throw new Problem(400, 'The file has no message.');
    for (const frame of frames) await this.#link.take(this.#party, frame);
  }

  async remove([directory, name]: Place): Promise<void> {
    if (directory === FILES) throw new Problem(403, "The hub's files can only be read.");
    if (directory === TO_HUB) this.#unfinished.delete(name!);
    else await this.#link.acknowledge(this.#party, [idIn(name!)]);
  }

  async #framed(letter: Letter): Promise<TreeFile> {
    const content = await frameOf(this.#platform, this.#country, this.#party, letter);
    return { content, size: content.length, modifiedAt: letter.at };
  }

  async #stored(shelved: Shelved): Promise<TreeFile | undefined> {
    const path = pathOnShelf(this.#country.service, shelved);
    const size = await this.#platform.files.size(path);
    return size === undefined ? undefined : { path, size, modifiedAt: shelved.madeAt };
  }
}
