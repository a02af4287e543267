import { DATA_SET_AREA } from './data-set.ts';
import type { Files } from './files.ts';
import type { Platform } from './platform.ts';
import type { SecretName } from './secrets.ts';
import { ABSENT, type Store, type Write } from './store/store.ts';

/** Stands for every area, or every folder. */
export const EVERYTHING = '*';

/**
 * What a function may touch. On AWS it becomes the function's role.
 * An area is a partition key, or its segments up to a `#`. A folder ends in `/`.
 */
export interface Access {
  /** Areas to read, and to name in a transaction's checks. */
  readonly reads?: readonly string[];
  /** Areas to read, put and delete. */
  readonly writes?: readonly string[];
  /** Areas to add new rows to, and no more. */
  readonly appends?: readonly string[];
  readonly readsFiles?: readonly string[];
  /** Folders to read, write and delete in. */
  readonly writesFiles?: readonly string[];
  /** Folders to write in, and to purge files from, which no bucket's old version can undo. */
  readonly purgesFiles?: readonly string[];
  readonly secrets?: readonly SecretName[];
  /** May send text messages through Amazon SNS. */
  readonly sendsSms?: boolean;
}

/** Joins grants, spells out what each implies, and adds the data set's own rows, which every function reads. */
export function joinAccess(...grants: readonly Access[]): Required<Access> {
  const all = <T>(pick: (grant: Access) => readonly T[] | undefined, ...implied: T[]): T[] =>
    [...new Set([...grants.flatMap((grant) => pick(grant) ?? []), ...implied])].sort();
  const writes = all((grant) => grant.writes);
  const purgesFiles = all((grant) => grant.purgesFiles);
  const writesFiles = all((grant) => grant.writesFiles, ...purgesFiles);
  return {
    reads: all((grant) => grant.reads, DATA_SET_AREA, ...writes),
    writes,
    appends: all((grant) => grant.appends),
    readsFiles: all((grant) => grant.readsFiles, ...writesFiles),
    writesFiles,
    purgesFiles,
    secrets: all((grant) => grant.secrets),
    sendsSms: grants.some((grant) => grant.sendsSms),
  };
}

export class AccessError extends Error {
  override readonly name = 'AccessError';
}

/** Holds a function to its grants in both homes, so that a grant missing from the manifest fails on a laptop too. */
export function restrict(platform: Platform, grant: Access): Platform {
  const access = joinAccess(grant);
  return {
    ...platform,
    store: restrictStore(platform.store, access),
    files: restrictFiles(platform.files, access),
    sns: async (text) => (demand(access.sendsSms, 'send', 'text messages'), platform.sns(text)),
    secrets: {
      get: async (name) => (demand(access.secrets.includes(name), 'read the secret', name), platform.secrets.get(name)),
    },
  };
}

function demand(allowed: boolean, action: string, subject: string): void {
  if (!allowed) throw new AccessError(`The manifest does not let this function ${action} ${subject}.`);
}

const covers = (areas: readonly string[], pk: string): boolean =>
  areas.some((area) => area === EVERYTHING || (pk.startsWith(area) && (pk[area.length] ?? '#') === '#'));

function restrictStore(store: Store, access: Required<Access>): Store {
  const mayRead = ({ pk }: { pk: string }): void => demand(covers(access.reads, pk), 'read', pk);
  const mayWrite = ({ op, key, expect }: Write): void => {
    if (op === 'check') return mayRead(key);
    const appended = op === 'put' && expect === ABSENT && covers(access.appends, key.pk);
    demand(appended || covers(access.writes, key.pk), op, key.pk);
  };
  return {
    get: async (key) => (mayRead(key), store.get(key)),
    getMany: async (keys) => (keys.forEach(mayRead), store.getMany(keys)),
    query: async (query) => (mayRead(query), store.query(query)),
    write: async (writes) => (writes.forEach(mayWrite), store.write(writes)),
  };
}

function restrictFiles(files: Files, access: Required<Access>): Files {
  const within = (folders: readonly string[], action: string) => (path: string) => {
    demand(
      folders.some((folder) => folder === EVERYTHING || path.startsWith(folder)),
      action,
      path,
    );
    return path;
  };
  const readable = within(access.readsFiles, 'read the file');
  const writable = within(access.writesFiles, 'write the file');
  const purgeable = within(access.purgesFiles, 'purge the file');
  return {
    write: async (path, content) => files.write(writable(path), content),
    read: async (path, version) => files.read(readable(path), version),
    stream: async (path) => files.stream(readable(path)),
    open: async (path) => files.open(readable(path)),
    size: async (path) => files.size(readable(path)),
    list: async (folder) => files.list(readable(folder)),
    describe: async (folder, start) => files.describe(readable(folder), start),
    delete: async (path, version) => files.delete(writable(path), version),
    purge: async (path) => files.purge(purgeable(path)),
    downloadLink: async (path, contentType) => files.downloadLink(readable(path), contentType),
    uploadLink: async (path, bytes) => files.uploadLink(writable(path), bytes),
  };
}
