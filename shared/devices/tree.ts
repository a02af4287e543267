import { joinAccess } from '../platform/access.ts';
import { isStoredName, type StoredFile } from '../platform/files.ts';
import { Problem } from '../platform/http/problem.ts';
import type { Platform } from '../platform/platform.ts';
import { isTemporary, type Place, type Tree, type TreeEntry, type StoredTreeFile } from '../platform/tree.ts';
import { actsFor, findOrganisation, listOrganisations, type Organisation } from './organisations.ts';
import { DEVICES } from './service.ts';
import { loadSettings } from './settings.ts';
import { logNameOf, PUBLIC_FOLDER, UPLOAD_NAME_RULE, uploadNamed } from './sg18/names.ts';
import { maxBytesOf } from './sg18/upload-file.ts';
import { pendingUploads, receivedPath, receiveUpload, RECEIVING } from './uploads.ts';

export const TREE_ACCESS = joinAccess(RECEIVING, { readsFiles: [PUBLIC_FOLDER] });

// Of files that wait to be renamed.
const MOST_TEMPORARY = 20;

/** A directory has files, or else the directories named. */
interface Directory {
  readonly directories?: readonly string[];
  readonly owner?: Organisation;
}

const pathOf = (place: Place): string => [DEVICES, ...place].join('/');
const nameOf = ({ path }: StoredFile): string => path.slice(path.lastIndexOf('/') + 1);
const isUploads = (directory: Place): boolean => directory[2] === 'UPLOAD';

/** The directories of section 7, as one organisation sees them. The administrator sees all, and changes nothing. */
export class DeviceTree implements Tree {
  readonly #platform: Platform;
  readonly #actor?: string;

  /** @param actor an abbreviation. Its rights are read at each call, since a login can outlast them */
  constructor(platform: Platform, actor?: string) {
    this.#platform = platform;
    this.#actor = actor;
  }

  async list(place: Place): Promise<TreeEntry[] | undefined> {
    const directory = await this.#directoryAt(place);
    if (!directory) return undefined;
    return directory.directories?.map((name) => ({ name })) ?? this.#filesIn(place, directory);
  }

  async #filesIn(place: Place, directory: Directory, start = ''): Promise<{ name: string; file?: StoredTreeFile }[]> {
    const { store, files } = this.#platform;
    // In this order, so that an upload which is not listed has its log listed.
    const pending = isUploads(place) ? await pendingUploads(store, directory.owner!.abbreviation) : [];
    const found = new Map<string, StoredTreeFile>(
      (await files.describe(`${pathOf(place)}/`, start)).map((file) => [nameOf(file), file]),
    );
    for (const { id, name, size, modifiedAt } of pending) {
      found.set(name, { path: receivedPath({ id }, 'UPD'), size, modifiedAt, isTaken: true });
      // It would be the log of an earlier file of that name.
      found.delete(logNameOf(name));
    }
    return [...found.keys()].sort().map((name) => ({ name, file: found.get(name) }));
  }

  async find(place: Place): Promise<StoredTreeFile | undefined> {
    const [parent, name = ''] = [place.slice(0, -1), place.at(-1)];
    const directory = isStoredName(name) && (await this.#directoryAt(parent));
    if (!directory || directory.directories) return undefined;
    const wanted = uploadNamed(name) ?? name;
    return (await this.#filesIn(parent, directory, wanted)).find((entry) => entry.name === wanted)?.file;
  }

  async roomAt(place: Place): Promise<number> {
    await this.ownerFor(place);
    return this.#room();
  }

  async #room(): Promise<number> {
    return maxBytesOf(await loadSettings(this.#platform.store));
  }

  async put(place: Place, content: Buffer): Promise<void> {
    await this.deliver(place, content);
  }

  /** As `put`, with a `Delivery`'s token. Gives the id of an upload's job. */
  async deliver(place: Place, content: Buffer, token?: string): Promise<string | undefined> {
    const [owner, room] = [await this.ownerFor(place), await this.#room()];
    if (content.length > room)
      throw new Problem(413, `The file has ${content.length} bytes, and an upload may have ${room}.`);
    const name = uploadNamed(place.at(-1)!);
    const actor = this.#actor!;
    if (name)
      return receiveUpload(this.#platform, owner, {
        name,
        size: content.length,
        actor,
        token,
        content: async () => content,
      });
    const others = (await this.list(place.slice(0, -1)))!.filter(
      ({ name }) => isTemporary(name) && name !== place.at(-1),
    );
    if (others.length >= MOST_TEMPORARY)
      throw new Problem(409, `The directory has ${MOST_TEMPORARY} temporary files. Delete some.`);
    await this.#platform.files.write(pathOf(place), content);
    return undefined;
  }

  async remove(place: Place): Promise<void> {
    const file = await this.find(place);
    if (!file) throw new Problem(404, 'There is no such file.');
    if (!this.#actor || place[0] !== 'PRIVATE') throw new Problem(403, "Only a directory's owner may delete from it.");
    if (file.isTaken) throw new Problem(409, 'The upload has been accepted, and cannot be taken back.');
    await this.#platform.files.delete(file.path);
  }

  /** Whose upload a file put here would be. Throws if none may be put here. */
  async ownerFor(place: Place): Promise<Organisation> {
    const [parent, name = ''] = [place.slice(0, -1), place.at(-1)];
    const directory = await this.#directoryAt(parent);
    if (!directory) throw new Problem(404, 'There is no such directory. Uploads go to PRIVATE/ABBR/UPLOAD/.');
    if (!this.#actor || !isUploads(parent))
      throw new Problem(403, 'Only its owner may put a file in a directory, and only in PRIVATE/ABBR/UPLOAD/.');
    if (!uploadNamed(name) && !(isTemporary(name) && isStoredName(name)))
      throw new Problem(400, UPLOAD_NAME_RULE, { field: 'path' });
    return directory.owner!;
  }

  async #directoryAt(place: Place): Promise<Directory | undefined> {
    const { store } = this.#platform;
    const actor = this.#actor === undefined ? undefined : await findOrganisation(store, this.#actor);
    if (this.#actor !== undefined && !actor) return undefined;
    const sees = (owner: Organisation): boolean => (actor ? actsFor(actor, owner) : owner.kind !== 'seir');
    // "Public" means every CNO.
    const seesPublic = actor?.kind !== 'contributor';
    const [top, abbreviation, leaf] = place;
    if (top === undefined) return { directories: seesPublic ? ['PRIVATE', 'PUBLIC'] : ['PRIVATE'] };
    if (place.length > 3) return undefined;
    if (top === 'PUBLIC' && seesPublic) {
      if (abbreviation === undefined) return { directories: ['FULL'] };
      const formats = ['FORMAT1', 'FORMAT2'];
      if (abbreviation !== 'FULL') return undefined;
      return leaf === undefined ? { directories: formats } : formats.includes(leaf) ? {} : undefined;
    }
    if (top !== 'PRIVATE') return undefined;
    if (abbreviation === undefined) {
      const owners = (await listOrganisations(store)).filter(sees);
      return { directories: owners.map((owner) => owner.abbreviation) };
    }
    const owner = await findOrganisation(store, abbreviation);
    if (!owner || !sees(owner)) return undefined;
    const leaves = owner.kind === 'cno' ? ['DOWNLOAD', 'UPLOAD'] : ['UPLOAD'];
    return leaf === undefined ? { directories: leaves } : leaves.includes(leaf) ? { owner } : undefined;
  }
}
