import { retryOnConflict } from '../../platform/store/retry.ts';
import { ABSENT, put, remove, unchanged, type Store, type Write } from '../../platform/store/store.ts';
import { SECOND } from '../../platform/time/instant.ts';
import { Refusal } from '../refusal.ts';
import { folderIsGone } from './edit.ts';
import { canonicalName, checkName, isWithin } from './names.ts';
import { headKey, newHead, recentKey, treeKey, validityKey, type Folder, type Tree } from './rows.ts';

// Within a row's 400 KB. About 5,000 folders with their subscriptions.
const MAX_TREE_BYTES = 350 * 1024;

/** Judges the tree that a change would leave, and throws to refuse it. */
export type TreeRule = (after: Tree, before: Tree) => void;

/** The names of one mailbox's folders. */
export class Folders {
  readonly #store: Store;
  readonly #address: string;

  constructor(store: Store, address: string) {
    this.#store = store;
    this.#address = address;
  }

  async tree(): Promise<Tree> {
    return (await this.#store.get(treeKey(this.#address)))?.data ?? { folders: [], subscribed: [] };
  }

  async find(name: string): Promise<Folder | undefined> {
    const wanted = canonicalName(name);
    return (await this.tree()).folders.find((folder) => folder.name === wanted);
  }

  async require(name: string): Promise<Folder> {
    const folder = await this.find(name);
    if (!folder) throw folderIsGone({ name });
    return folder;
  }

  /** Makes the folder, and subscribes to it, unless it is there. Its parents need not exist. */
  async ensure(name: string): Promise<Folder> {
    const wanted = canonicalName(name);
    const found = await this.find(wanted);
    if (found) return found;
    await this.#change(async (tree) => {
      if (tree.folders.some((folder) => folder.name === wanted)) return { tree };
      const subscribed = [...new Set([...tree.subscribed, wanted])];
      return this.#adding({ ...tree, subscribed }, [wanted]);
    });
    return this.require(wanted);
  }

  /** @param parents those to make too, if they are missing */
  create(name: string, parents: readonly string[] = [], rule?: TreeRule): Promise<void> {
    return this.#change(async (tree) => {
      const taken = new Set(tree.folders.map((folder) => folder.name));
      if (taken.has(name)) throw new Refusal('ALREADYEXISTS', `There is already a folder ${name}.`);
      return this.#adding(tree, [...parents.filter((parent) => !taken.has(parent)), name]);
    }, rule);
  }

  /** Its children go with it. */
  rename(from: string, to: string, rule?: TreeRule): Promise<void> {
    return this.#change(async (tree) => {
      if (!tree.folders.some(({ name }) => isWithin(name, from))) throw folderIsGone({ name: from });
      if (to !== from && isWithin(to, from)) throw new Refusal('CANNOT', 'A folder cannot move below itself.');
      const taken = new Set(tree.folders.map(({ name }) => name));
      const folders = tree.folders.map((folder) => {
        if (!isWithin(folder.name, from)) return folder;
        const name = to + folder.name.slice(from.length);
        checkName(name);
        if (taken.has(name) || taken.has(to))
          throw new Refusal('ALREADYEXISTS', `There is already a folder ${taken.has(to) ? to : name}.`);
        return { ...folder, name };
      });
      return { tree: { ...tree, folders } };
    }, rule);
  }

  /** Only an empty one. */
  remove(folder: Folder): Promise<void> {
    return this.#change(async (tree) => {
      const head = await this.#store.get(headKey(this.#address, folder.id));
      if (head?.data.messages) throw new Refusal('INUSE', `${folder.name} still has mail, which is protected or new.`);
      return {
        tree: { ...tree, folders: tree.folders.filter(({ id }) => id !== folder.id) },
        writes: head ? [remove(head.key, head.revision), remove(recentKey(this.#address, folder.id))] : [],
      };
    });
  }

  /** A subscription is only a name, which no folder need have. */
  subscribe(name: string, isWanted: boolean, rule?: TreeRule): Promise<void> {
    return this.#change(async (tree) => {
      if (tree.subscribed.includes(name) === isWanted) return { tree };
      if (isWanted) checkName(name);
      const subscribed = isWanted ? [...tree.subscribed, name] : tree.subscribed.filter((other) => other !== name);
      return { tree: { ...tree, subscribed } };
    }, rule);
  }

  markCoi(): Promise<void> {
    return this.#change(async (tree) => ({ tree: tree.coi ? tree : { ...tree, coi: true } }));
  }

  async #adding(tree: Tree, names: readonly string[]): Promise<{ tree: Tree; writes: Write[] }> {
    names.forEach(checkName);
    const last = await this.#store.get(validityKey);
    // By the time as well, so that a hub restored from a backup repeats none.
    const first = Math.max((last?.data ?? 0) + 1, Math.floor(Date.now() / SECOND));
    const added = names.map((name, at) => ({ name, id: first + at }));
    return {
      tree: { ...tree, folders: [...tree.folders, ...added] },
      writes: [
        put(validityKey, added.at(-1)!.id, unchanged(last)),
        ...added.map(({ id }) => put(headKey(this.#address, id), newHead(), ABSENT)),
      ],
    };
  }

  #change(decide: (tree: Tree) => Promise<{ tree: Tree; writes?: Write[] }>, rule?: TreeRule): Promise<void> {
    return retryOnConflict(async () => {
      const row = await this.#store.get(treeKey(this.#address));
      const before = row?.data ?? { folders: [], subscribed: [] };
      const { tree, writes = [] } = await decide(before);
      if (tree === before) return;
      rule?.(tree, before);
      if (Buffer.byteLength(JSON.stringify(tree)) > MAX_TREE_BYTES)
        throw new Refusal('LIMIT', "The mailbox has no room for more folders' names.");
      await this.#store.write([put(treeKey(this.#address), tree, unchanged(row)), ...writes]);
    });
  }
}
