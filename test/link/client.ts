import { once } from 'node:events';
import { connect } from 'node:tls';
import { expect, onTestFinished } from 'vitest';

export const RECEIPT = '\x06';

/** One TLS connection to a link on loopback. Its text has one character to an octet. */
export async function openLink(port: number, ca: string, firstLine?: string) {
  const socket = connect({ host: '127.0.0.1', port, ca });
  onTestFinished(() => void socket.destroy());
  let heard = '';
  socket.on('data', (chunk) => (heard += chunk.toString('latin1'))).on('error', () => undefined);
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'secureConnect');
  const send = (text: string | Buffer) =>
    void socket.write(typeof text === 'string' ? Buffer.from(text, 'latin1') : text);
  if (firstLine !== undefined) send(`${firstLine}\r\n`);
  return {
    socket,
    send,
    heard: () => heard,
    /** Waits for so many octets, and takes them. */
    async read(octets: number) {
      if (heard.length < octets)
        await expect.poll(() => heard.length, { timeout: 60_000, interval: 5 }).toBeGreaterThanOrEqual(octets);
      const taken = heard.slice(0, octets);
      heard = heard.slice(octets);
      return taken;
    },
    /** What came before the hub closed the connection. */
    rest: () => closed.then(() => heard),
  };
}
