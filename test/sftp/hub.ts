import { onTestFinished } from 'vitest';
import type { RunningHub } from '../support/home.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';
import { uploadFile } from '../support/registry.ts';

const ORGANISATIONS = {
  GBVF: { id: '234/PLMN/001500', kind: 'cno' },
  FRF1: { id: '208/PLMN/000100', kind: 'cno' },
  GBEI: { id: '234/SEIR/000100', kind: 'seir', proxyFor: ['GBVF'] },
};

/** A file in which GBVF reports one handset stolen, and the log's record for it. */
export const theftReport = (name: string, serial = 1) =>
  uploadFile(name, ORGANISATIONS.GBVF.id, [`55>${35_209_900_000_000 + serial}>>B>I>0011`]);
export const acknowledgement = (name: string) => new RegExp(`^10>.*\\n40>${name}>.*\\n90>.*\\n$`);

/** A sandbox with two operators of the device registry, and a shared EIR that acts for one of them. */
export async function startSftpHub<Hub extends RunningHub>(home: {
  startHub(options: { clock: string }): Promise<Hub>;
}) {
  const hub = await home.startHub({ clock: TUESDAY });
  onTestFinished(() => hub.close());
  const mexico = new Mexico(hub, TUESDAY);
  const { admin } = mexico;
  const logins: Record<string, { username: string; password: string }> = {};
  for (const [username, details] of Object.entries(ORGANISATIONS)) {
    const { secret } = await admin.ok('PUT', `/devices/organisations/${username}`, details);
    logins[username] = { username, password: secret };
  }
  return { hub, port: (await hub.listeners()).sftpPort, admin, logins, mexico };
}
