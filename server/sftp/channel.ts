import type { Socket } from 'node:net';
import type { SFTPWrapper } from 'ssh2';

/** What ssh2's SFTP channel has and does not declare. */
interface Insides {
  readonly incoming: { readonly state: string };
  readonly outgoing: {
    readonly id: number;
    readonly window: number;
    readonly packetSize: number;
    readonly state: string;
  };
  readonly _protocol: { exitStatus(channel: number, status: number): void };
}

const LEAST_PACKET_BYTES = 1024;

const insidesOf = (sftp: SFTPWrapper): Insides => sftp as unknown as Insides;

const canSend = (sftp: SFTPWrapper, socket: Socket): boolean =>
  socket.writable && insidesOf(sftp).outgoing.state === 'open';

/** Whether the client still wants answers. */
export const isOpen = (sftp: SFTPWrapper, socket: Socket): boolean =>
  canSend(sftp, socket) && insidesOf(sftp).incoming.state !== 'closed';

/** ssh2 cuts answers to the packet size that the client names, and at 0 would never finish. */
export const takesAnswers = (sftp: SFTPWrapper): boolean => insidesOf(sftp).outgoing.packetSize >= LEAST_PACKET_BYTES;

/** Waits until the client has taken the answers so far. ssh2 would buffer them without limit. */
export async function roomToAnswer(sftp: SFTPWrapper, socket: Socket): Promise<void> {
  // The window opens by a message from the client.
  const events = ['data', 'drain', 'close'];
  while (isOpen(sftp, socket) && (insidesOf(sftp).outgoing.window === 0 || socket.writableNeedDrain)) {
    await new Promise<void>((resolve) => {
      const look = (): void => {
        for (const event of events) socket.off(event, look);
        resolve();
      };
      for (const event of events) socket.on(event, look);
    });
  }
}

/** Without an exit status, `scp` reports a failure after a good transfer. */
export function endWell(sftp: SFTPWrapper, socket: Socket): void {
  if (!canSend(sftp, socket)) return;
  const { outgoing, _protocol } = insidesOf(sftp);
  _protocol.exitStatus(outgoing.id, 0);
  sftp.end();
}
