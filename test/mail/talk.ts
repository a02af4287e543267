import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { Client } from '../support/client.ts';
import type { Home } from '../support/home.ts';

/** A raw connection to a mail port, whose text has a character for each byte. It shares no code with the product. */
export class Talk {
  socket: Socket;
  greeting = '';
  #input = '';
  #wake = () => {};
  #hasEnded = false;
  #tags = 0;

  static async open(port: number, tls?: object) {
    const talk = new Talk();
    talk.#attach(tls ? connectTls({ port, host: '127.0.0.1', ...tls }) : connect(port, '127.0.0.1'));
    onTestFinished(() => void talk.socket.destroy());
    talk.greeting = await talk.line();
    return talk;
  }

  #attach(socket: Socket) {
    this.socket = socket.setNoDelay();
    socket.on('data', (chunk) => ((this.#input += chunk.toString('latin1')), this.#wake()));
    socket.on('error', () => undefined).on('close', () => ((this.#hasEnded = true), this.#wake()));
  }

  async secure(ca: string) {
    this.#attach(connectTls({ socket: this.socket.removeAllListeners('data'), ca, servername: 'localhost' }));
    await once(this.socket, 'secureConnect');
  }

  send(text: string) {
    this.socket.write(text, 'latin1');
    return this;
  }

  async #take(length: () => number) {
    while (length() < 0 && !this.#hasEnded) await new Promise<void>((resolve) => (this.#wake = resolve));
    if (length() < 0) return undefined;
    const taken = this.#input.slice(0, length());
    this.#input = this.#input.slice(taken.length);
    return taken;
  }

  upTo(end: string) {
    return this.#take(() => (this.#input.includes(end) ? this.#input.indexOf(end) + end.length : -1));
  }

  /** Undefined once the server has closed. */
  async line() {
    return (await this.upTo('\r\n'))?.slice(0, -2);
  }

  /** Every line until the server closes. */
  async rest() {
    const lines = [];
    for (let line; (line = await this.line()) !== undefined;) lines.push(line);
    return lines;
  }

  ask(command: string) {
    return this.send(`${command}\r\n`).line();
  }

  /** The last line of an SMTP reply. */
  async smtp(command: string) {
    let line = await this.ask(command);
    while (line?.[3] === '-') line = await this.line();
    return line;
  }

  /** SMTP's reply to a whole mail, or its first refusal. */
  async mail(from: string, to: string[], text: string) {
    for (const command of [`MAIL FROM:<${from}>`, ...to.map((one) => `RCPT TO:<${one}>`), 'DATA']) {
      const reply = await this.smtp(command);
      if (!/^[23]/.test(reply)) return (await this.smtp('RSET'), reply);
    }
    return this.smtp(`${text.replace(/(?<=^|\r\n)\./g, '..')}.`);
  }

  /** An IMAP response with its literals. */
  async response() {
    let line = await this.line();
    for (let size; (size = /\{(\d+)\}$/.exec(line ?? '')?.[1]);)
      line += `\r\n${await this.#take(() => (this.#input.length >= Number(size) ? Number(size) : -1))}${await this.line()}`;
    return line;
  }

  /** The responses up to a tag's, which is the last and has lost its tag. */
  async answer(tag: string) {
    const lines = [];
    for (let line; (line = await this.response()) !== undefined; lines.push(line))
      if (line.startsWith(`${tag} `)) return [...lines, line.slice(tag.length + 1)];
    return lines;
  }

  imap(command: string) {
    const tag = `t${++this.#tags}`;
    return this.send(`${tag} ${command}\r\n`).answer(tag);
  }

  async ending(command: string) {
    return (await this.imap(command)).at(-1);
  }

  /** The untagged responses of a command that must succeed. */
  async ok(command: string) {
    const lines = await this.imap(command);
    if (!lines.at(-1)?.startsWith('OK')) throw new Error(`${command.slice(0, 100)} was answered ${lines.join(' | ')}`);
    return lines.slice(0, -1);
  }

  async append(folder: string, ...messages: (string | [options: string, text: string])[]) {
    for (const message of messages) {
      const [options, text] = typeof message === 'string' ? ['', message] : [`${message[0]} `, message[1]];
      await this.ok(`APPEND ${folder} ${options}${literal(text)}`);
    }
  }

  /** The bytes of each message in a folder. */
  async bodies(folder = 'INBOX') {
    if ((await this.ok(`EXAMINE ${folder}`))[0] === '* 0 EXISTS') return [];
    return (await this.ok('FETCH 1:* BODY[]')).map((line) => line.slice(line.indexOf('\r\n') + 2, -1));
  }
}

export const literal = (text: string) => `{${text.length}+}\r\n${text}`;
export const letter = (subject: string | number, body = 'Hello') => `Subject: ${subject}\r\n\r\n${body}\r\n`;

export const START = '2026-03-03T02:00:00Z';

/** A hub's mail service, as its users reach it. */
export class Post {
  running;
  ports;
  admin: Client;
  ca: string;
  #count = 0;

  async attach(running, ports = running) {
    [this.running, this.ports, this.admin] = [running, ports, new Client(running.url, running.adminToken)];
    this.ca = await this.admin.get('/mail/ca.pem');
    return this;
  }

  async mailbox(settings = {}) {
    const address = `user${++this.#count}@example.org`;
    const { secret } = await this.admin.ok('PUT', `/mail/mailboxes/${address}`, settings);
    return { address, secret };
  }

  /** Without a mailbox, it does not log in. */
  async imap(box?, port = this.ports.imapsPort) {
    const talk = await Talk.open(port, { ca: this.ca });
    if (box) await talk.ok(`LOGIN ${box.address} ${box.secret}`);
    return talk;
  }

  docomo(box?) {
    return this.imap(box, this.ports.docomoPort);
  }

  async smtp(box?) {
    const talk = await Talk.open(this.ports.smtpPort);
    await talk.smtp('EHLO client.example');
    const reply = box && (await talk.smtp(`AUTH PLAIN ${btoa(`\0${box.address}\0${box.secret}`)}`));
    if (box && !reply.startsWith('235')) throw new Error(reply);
    return talk;
  }

  async pop3(box) {
    const talk = await Talk.open(this.ports.pop3Port);
    await talk.ask(`USER ${box.address}`);
    const reply = await talk.ask(`PASS ${box.secret}`);
    if (!reply.startsWith('+OK')) throw new Error(reply);
    return talk;
  }

  async wait(seconds: number) {
    const { now } = await this.admin.get('/health');
    await this.admin.ok('POST', '/sandbox/clock', { to: new Date(Date.parse(now) + seconds * 1000).toISOString() });
  }
}

/** One sandbox for a file's tests, each of which makes its own mailboxes. */
export function postOf(home: Home, clock = START) {
  const post = new Post();
  beforeAll(async () => {
    const running = await home.startHub({ clock });
    await post.attach(running, await running.listeners());
  });
  afterAll(() => post.running?.close());
  return post;
}
