import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { MAX_MESSAGE_BYTES } from '../service.ts';
import type { Relay } from '../settings.ts';

/** The server refused, broke off or fell silent. Its message never has the password. */
export class Pop3Error extends Error {
  override readonly name = 'Pop3Error';
}

const MAX_LINE_BYTES = 4096;
const END = Buffer.from('\r\n.\r\n');

/** A POP3 client that leaves a message's bytes alone, which the libraries that decode text do not. */
export class Pop3Client {
  #socket!: Socket;
  #chunks!: AsyncIterator<Buffer>;
  #input: Buffer = Buffer.alloc(0);
  readonly #silenceMs: number;

  private constructor(silenceMs: number) {
    this.#silenceMs = silenceMs;
  }

  /** @param limits for a silence, and for the whole session */
  static async session<T>(
    { host, port, security, user, password, ca }: Relay,
    limits: { silenceMs: number; mostMs: number },
    work: (client: Pop3Client) => Promise<T>,
  ): Promise<T> {
    const client = new Pop3Client(limits.silenceMs);
    const tls = { host, ca, servername: isIP(host) ? undefined : host };
    client.#attach(security === 'tls' ? connectTls({ ...tls, port }) : connect(port, host));
    const impatience = setTimeout(() => client.#socket.destroy(new Error('The session took too long.')), limits.mostMs);
    try {
      await client.#reply('the connection');
      if (security === 'starttls') {
        await client.ask('STLS');
        await client.#chunks.return?.();
        client.#attach(connectTls({ ...tls, socket: client.#socket.setTimeout(0) }));
      }
      await client.ask(`USER ${user}`);
      await client.ask(`PASS ${password}`);
      return await work(client);
    } finally {
      clearTimeout(impatience);
      client.#socket.destroy();
    }
  }

  /** Gives what follows +OK. */
  ask(command: string): Promise<string> {
    if (/[\r\n]/.test(command)) throw new Pop3Error('A login may have no line break.');
    this.#socket.write(`${command}\r\n`);
    return this.#reply(command.split(' ')[0]!);
  }

  async retrieve(number: number): Promise<Buffer> {
    await this.ask(`RETR ${number}`);
    // With the line end before it, the closing dot of an empty message is found as any other is.
    const chunks: Buffer[] = [];
    let [rest, size] = [Buffer.concat([END.subarray(0, 2), this.#input]), 0];
    while (!rest.includes(END)) {
      const kept = Math.max(0, rest.length - END.length);
      chunks.push(rest.subarray(0, kept));
      if ((size += kept) > 2 * MAX_MESSAGE_BYTES)
        throw new Pop3Error(`Message ${number} is far larger than its LIST said.`);
      rest = Buffer.concat([rest.subarray(kept), await this.#more()]);
    }
    const end = rest.indexOf(END);
    this.#input = rest.subarray(end + END.length);
    const text = Buffer.concat([...chunks, rest.subarray(0, end + 2)]).toString('latin1');
    return Buffer.from(text.replaceAll('\n.', '\n').slice(2), 'latin1');
  }

  #attach(socket: Socket): void {
    this.#socket = socket.setNoDelay().on('error', () => undefined);
    socket.setTimeout(this.#silenceMs, () => socket.destroy(new Error('The server fell silent.')));
    [this.#chunks, this.#input] = [
      socket.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer>,
      Buffer.alloc(0),
    ];
  }

  async #more(): Promise<Buffer> {
    const next = await this.#chunks.next().catch((error: Error) => Promise.reject(new Pop3Error(error.message)));
    if (next.done) throw new Pop3Error('The server closed the connection.');
    return next.value;
  }

  async #reply(to: string): Promise<string> {
    while (!this.#input.includes('\n')) {
      if (this.#input.length > MAX_LINE_BYTES) throw new Pop3Error("The server's answer is not POP3.");
      this.#input = Buffer.concat([this.#input, await this.#more()]);
    }
    const end = this.#input.indexOf('\n');
    const line = this.#input.toString('latin1', 0, end).trimEnd();
    this.#input = this.#input.subarray(end + 1);
    if (!line.startsWith('+OK'))
      throw new Pop3Error(`The server refused ${to}: ${line.replace(/[^ -~]/g, '?').slice(0, 200)}`);
    return line.slice(4);
  }
}
