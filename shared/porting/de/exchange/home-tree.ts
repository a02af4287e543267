import { Problem } from '../../../platform/http/problem.ts';
import type { Platform } from '../../../platform/platform.ts';
import { isTemporary, type Place, type Tree, type TreeEntry, type TreeFile } from '../../../platform/tree.ts';
import { answerOrder } from '../publishing/answer-order.ts';
import { readFileName } from '../wire/file-names.ts';
import {
  FOLDERS,
  homeFileKey,
  listHomeFiles,
  putHomeFile,
  removeHomeFile,
  type Folder,
  type HomeFile,
  type HomeId,
} from './home-files.ts';

const NAME = /^\w[\w.-]{0,99}$/;
/** What a reader may put in each folder. */
const ROOM: Partial<Record<Folder, { readonly bytes: number; readonly files: number }>> = {
  // Responses count, since each request causes one.
  '': { bytes: 64 * 1024, files: 20 },
  'itex/drop': { bytes: 16 * 1024 * 1024, files: 1000 },
};

const folderAt = (directory: Place): Folder | undefined => FOLDERS.find((folder) => folder === directory.join('/'));
const shown = ({ path, size, at }: HomeFile): TreeFile => ({ path, size, modifiedAt: at });
const kindOf = (name: string): string | undefined => readFileName(name)?.kind;

/** What a peer finds when it logs in. It may fetch and delete anything, and put requests, trial files and ITEX files. */
export class HomeTree implements Tree {
  readonly #platform: Platform;
  readonly #home: HomeId;

  constructor(platform: Platform, home: HomeId) {
    this.#platform = platform;
    this.#home = home;
  }

  async list(directory: Place): Promise<TreeEntry[] | undefined> {
    if (directory.join('/') === 'itex') return [{ name: 'drop' }, { name: 'fetch' }];
    const folder = folderAt(directory);
    if (folder === undefined) return undefined;
    const files = await listHomeFiles(this.#platform.store, this.#home, folder);
    return [...files.map((file) => ({ name: file.name, file: shown(file) })), ...(folder ? [] : [{ name: 'itex' }])];
  }

  async find(place: Place): Promise<TreeFile | undefined> {
    const [folder, name] = [folderAt(place.slice(0, -1)), place.at(-1) ?? ''];
    if (folder === undefined || !NAME.test(name)) return undefined;
    const row = await this.#platform.store.get(homeFileKey(this.#home, folder, name));
    return row && shown(row.data);
  }

  async roomAt(place: Place): Promise<number> {
    const [folder, name] = [folderAt(place.slice(0, -1)), place.at(-1) ?? ''];
    const room = folder === undefined ? undefined : ROOM[folder];
    if (!room || name === 'itex') throw new Problem(403, 'Put requests at the top, and ITEX files in /itex/drop/.');
    if (!NAME.test(name)) throw new Problem(400, 'A name has up to 100 letters, digits, dots, dashes and underscores.');
    if (!folder && (kindOf(name) ?? 'request') !== 'request')
      throw new Problem(403, `${this.#home.publisher} publishes such files here. Put yours on your own server.`);
    return room.bytes;
  }

  async put(place: Place, content: Buffer): Promise<void> {
    await this.roomAt(place);
    const [platform, home, folder, name] = [this.#platform, this.#home, folderAt(place.slice(0, -1))!, place.at(-1)!];
    const others = (await listHomeFiles(platform.store, home, folder)).filter(
      (file) =>
        file.name !== name &&
        (folder || ['request', 'response', undefined].includes(kindOf(file.name))) &&
        !(isTemporary(file.name) && file.name.startsWith(name)),
    );
    if (others.length >= ROOM[folder]!.files)
      throw new Problem(409, `${others.length} of your files${folder ? '' : ' and responses'} lie here. Delete some.`);
    const isRequest = !folder && kindOf(name) === 'request';
    await putHomeFile(platform, home, folder, name, content, (file) => (isRequest ? [answerOrder(home, file)] : []));
  }

  remove(place: Place): Promise<void> {
    return removeHomeFile(this.#platform, this.#home, folderAt(place.slice(0, -1))!, place.at(-1)!);
  }
}
