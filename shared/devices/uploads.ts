import { hash, randomUUID } from 'node:crypto';
import { joinAccess } from '../platform/access.ts';
import type { Arrival } from '../platform/files.ts';
import type { Platform } from '../platform/platform.ts';
import { sortable, take } from '../platform/store/scan.ts';
import { put, type Key, type Store } from '../platform/store/store.ts';
import { jobKey } from '../platform/tasks/jobs.ts';
import { joinLine, lineAccess, waitingIn, type Line } from '../platform/tasks/lines.ts';
import type { Instant } from '../platform/time/instant.ts';
import { findOrganisation, senderOf, type Organisation } from './organisations.ts';
import { DEVICES } from './service.ts';
import { loadSettings, REFERENCE_AREA } from './settings.ts';
import { PRIVATE_FOLDER, uploadFolder, uploadNamed } from './sg18/names.ts';
import { maxBytesOf } from './sg18/upload-file.ts';
import type { Sender } from './sg18/upload-record.ts';

export const UPLOAD_AREA = `${DEVICES}.upload`;
/** Keeps each upload as it came, and its log. The tree has only the last of each name. */
const RECEIVED_FOLDER = `${DEVICES}/received/`;
export const UPLOAD = 'upload';

export const RECEIVING = joinAccess(lineAccess(DEVICES), {
  reads: [REFERENCE_AREA],
  writes: [UPLOAD_AREA],
  writesFiles: [RECEIVED_FOLDER, PRIVATE_FOLDER],
});

/** A file that waits for its turn, with all that decides its log, so that a change of settings cannot split it. */
export interface Upload {
  readonly id: string;
  readonly abbreviation: string;
  readonly name: string;
  readonly size: number;
  /** The login that brought it, or `link`. */
  readonly actor: string;
  readonly receivedAt: Instant;
  /** On real time, for listings. */
  readonly modifiedAt: Instant;
  readonly sender: Sender;
}

export const receivedPath = ({ id }: Pick<Upload, 'id'>, extension: 'UPD' | 'LOG'): string =>
  `${RECEIVED_FOLDER}${id}.${extension}`;

export const uploadsOf = (abbreviation: string): string => `${UPLOAD_AREA}#${abbreviation}`;
const uploadKey = (abbreviation: string, place: number): Key<Upload> => ({
  pk: uploadsOf(abbreviation),
  sk: sortable(place),
});

// An organisation's files are read in the order in which they came, since one may remove what another inserted.
const lineOf = (abbreviation: string): Line => ({ service: DEVICES, name: `${UPLOAD}#${abbreviation}` });

export const pendingUploads = async (store: Store, abbreviation: string): Promise<Upload[]> =>
  (await take(waitingIn<Upload>(store, lineOf(abbreviation)))).map(({ state }) => state);

export interface Delivery {
  readonly name: string;
  readonly size: number;
  readonly actor: string;
  /** Another delivery with this token and name is the same one again. */
  readonly token?: string;
  /** Not called for a file past the limit. */
  content(): Promise<Buffer | undefined>;
}

/** Keeps a file, and puts it in its owner's line. Gives its job's id. */
export async function receiveUpload(platform: Platform, owner: Organisation, delivery: Delivery): Promise<string> {
  const { store, files, clock } = platform;
  const { abbreviation } = owner;
  const { name, size, actor, token = randomUUID() } = delivery;
  const id = `${abbreviation}-${UPLOAD}-${hash('sha256', `${name} ${token}`).slice(0, 32)}`;
  if (await store.get(jobKey(DEVICES, id))) return id;
  const sender = senderOf(owner, await loadSettings(store));
  const content = size > maxBytesOf(sender) ? undefined : await delivery.content();
  if (content) await files.write(receivedPath({ id }, 'UPD'), content);
  const upload: Upload = {
    id,
    abbreviation,
    name,
    size,
    actor,
    receivedAt: await clock.now(),
    modifiedAt: Date.now(),
    sender,
  };
  await joinLine(platform, lineOf(abbreviation), { kind: UPLOAD, id, state: upload }, (place) => [
    put(uploadKey(abbreviation, place), upload),
  ]);
  return id;
}

export const UPLOAD_PATTERN = `${uploadFolder('*')}*.UPD`;

/** Takes a file that was put straight into the file store. A stray one stays where it is. */
export async function takeArrival(platform: Platform, { path, size, version }: Arrival): Promise<void> {
  const { store, files, log } = platform;
  const owner = await findOrganisation(store, path.slice(PRIVATE_FOLDER.length).split('/')[0]!);
  const name = owner && owner.kind !== 'seir' && uploadNamed(path.slice(uploadFolder(owner.abbreviation).length));
  if (!owner || !name) return log.warn("A file is in no contributor's directory, or has no upload's name", { path });
  await receiveUpload(platform, owner, {
    name,
    size,
    actor: 'link',
    token: version,
    content: () => files.read(path, version),
  });
  await files.delete(path, version);
}
