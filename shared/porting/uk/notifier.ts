import { joinAccess } from '../../platform/access.ts';
import { call, CALL_MS } from '../../platform/delivery/call.ts';
import { journalArea, journalWrite, staffStream } from '../../platform/journal.ts';
import type { Platform } from '../../platform/platform.ts';
import { decrypt } from '../../platform/secrets.ts';
import { blobFolder } from '../../platform/store/packed.ts';
import type { Task } from '../../platform/tasks/task.ts';
import { XmlError } from '../../platform/xml/read-xml.ts';
import { decodeXml, readSoap } from '../../platform/xml/soap.ts';
import { confirmed, failed, MAX_TRIES, sending } from './rules/notifying.ts';
import {
  NOTIFY,
  serverKey,
  STANDING_WRITING,
  updateStanding,
  type Credentials,
  type Server,
  type ServerName,
} from './servers.ts';
import { UK } from './service.ts';
import { describeFault } from './wire/faults.ts';
import { demandReceipt, NOTIFY_HEADERS, writeNotification, type Notification } from './wire/notifications.ts';
import { newId } from './wire/values.ts';

export const NOTIFYING = joinAccess(STANDING_WRITING, {
  appends: [journalArea(UK)],
  writesFiles: [blobFolder(UK)],
  secrets: ['data-key'],
});

/** Why the server did not confirm the message, or undefined if it did. */
async function tell(
  { secrets }: Platform,
  { url, sealed }: Server,
  message: Notification,
): Promise<string | undefined> {
  const { token, ...tls } = decrypt<Credentials>(await secrets.get('data-key'), sealed);
  const headers = { ...NOTIFY_HEADERS, ...(token && { authorization: `Bearer ${token}` }) };
  const result = await call({ url, ...tls }, headers, Buffer.from(writeNotification(message)));
  if ('failed' in result) return result.cause;
  const wrongStatus = result.status === 200 ? undefined : `It answered with the status ${result.status}.`;
  try {
    const response = readSoap(decodeXml(result.body, result.contentType));
    if (response.name === 'Fault') return `It answered with a fault. ${describeFault(response)}`;
    demandReceipt(response, message);
    return wrongStatus;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return wrongStatus ?? `Its answer is no confirmation. ${error.message}`;
  }
}

/** One try at one server. Each server has its own due row, so one that hangs delays no other. */
export const notifyTask = (platform: Platform): Task<ServerName> => ({
  kind: NOTIFY,
  leaseMs: 3 * CALL_MS,
  async run(name, { id: turn }) {
    const server = (await platform.store.get(serverKey(name)))?.data;
    if (!server) return;
    const begun = await updateStanding(platform, name, (standing) =>
      standing.turn === turn ? sending(standing, newId(name.provider)) : undefined,
    );
    if (!begun) return;
    const cause = await tell(platform, server, begun.message!);
    const writes = [];
    if (cause !== undefined && begun.failures + 1 === MAX_TRIES) {
      platform.log.warn('A server is suspended', { ...name, cause });
      const entry = { actor: 'hub', event: 'suspend-server', outcome: 'accepted', detail: { ...name, cause } };
      writes.push(await journalWrite(platform, staffStream(UK), { at: await platform.clock.now(), ...entry }));
    }
    await updateStanding(
      platform,
      name,
      (standing, now) => {
        if (standing.turn !== turn) return undefined;
        return cause === undefined ? confirmed(standing, now) : failed(standing, cause, server.retrySeconds, now);
      },
      { writes, isCallOver: true },
    );
  },
});
