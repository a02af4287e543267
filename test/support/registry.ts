import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { Client } from './client.ts';
import { portico, temporaryDirectory } from './command.ts';
import type { Home } from './home.ts';

export const SYSTEM = '272/GSMA/000000';
const MORNING = '2026-03-03T09:00:00Z';

/** Made up. MCCs 001 and 002 belong to no country. */
export const CAST = {
  north: { abbreviation: 'XXNO', id: '001/PLMN/000100', kind: 'cno', profile: { format: 1 } },
  south: { abbreviation: 'XXSO', id: '001/PLMN/000200', kind: 'cno', profile: { format: 2 } },
  elder: { abbreviation: 'XYEL', id: '002/PLMN/000100', kind: 'cno', edition: 5, profile: { format: 2 } },
  insurer: { abbreviation: 'XXIN', id: '001/PLMN/990100', kind: 'contributor' },
};

export const textOf = (lines: string[]) => lines.map((line) => `${line}\n`).join('');

/** The records between a file's header and its trailer. */
export const recordsOf = (text: string) => text.split('\n').slice(1, -2);

export function fileOf(name: string, id: string, date: string, records: string[], version = '01') {
  const fields = [name, id, date, version].join('>');
  return textOf([`10>${fields}`, ...records, `90>${fields}>${records.length}`]);
}

/** Dated the day on which a sandbox starts. */
export const uploadFile = (name: string, id: string, records: string[]) => fileOf(name, id, '260303', records);

/** 14 digits, some way on from others. */
export const plus = (imei: string, steps: number) => String(Number(imei) + steps).padStart(14, '0');

export const insert = (imei: string, reason = '0011', list = 'B') => `55>${imei}>>${list}>I>${reason}`;
export const remove = (imei: string, reason = '0014', list = 'B') => `55>${imei}>>${list}>R>${reason}`;

export async function saved(name: string, content: string | Uint8Array) {
  const path = join(await temporaryDirectory(), name);
  await writeFile(path, content);
  return path;
}

/** An organisation, or the administrator, as a user of the registry. */
export class Member extends Client {
  hub: Registry;
  abbreviation: string;
  id: string;
  #uploads = 0;
  #fetched = new Set();

  constructor(hub: Registry, secret: string, { abbreviation = '', id = '' } = {}) {
    super(hub.running.url, secret);
    Object.assign(this, { hub, abbreviation, id });
  }

  path(directory: string, name = '') {
    return `/devices/files/PRIVATE/${this.abbreviation}/${directory}/${name}`;
  }

  nextName() {
    return `${this.abbreviation.slice(0, 3)}${String(++this.#uploads).padStart(5, '0')}.UPD`;
  }

  file(name: string, records: string[]) {
    return fileOf(name, this.id, this.hub.today, records);
  }

  /** Each character of a string is one byte. */
  async raw(method: string, path: string, body?: string | Uint8Array, headers = {}) {
    const response = await fetch(this.url + path, {
      method,
      headers: { authorization: `Bearer ${this.secret}`, 'content-type': 'application/octet-stream', ...headers },
      body: typeof body === 'string' ? Buffer.from(body, 'latin1') : body,
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: response.headers, bytes, text: bytes.toString('latin1') };
  }

  async bytes(path: string) {
    const { status, bytes, text } = await this.raw('GET', path);
    if (status !== 200) throw new Error(`GET ${path} answered ${status}: ${text}`);
    return bytes;
  }

  async read(path: string) {
    return (await this.bytes(path)).toString('latin1');
  }

  /** Gives the id of the upload's job, and does not wait for it. */
  async put(name: string, content: string | Uint8Array, { owner = this as Member, headers = {} } = {}) {
    const { status, text } = await this.raw('PUT', owner.path('UPLOAD', name), content, headers);
    if (status !== 200) throw new Error(`PUT ${name} answered ${status}: ${text}`);
    return JSON.parse(text).job;
  }

  async finished(job: string) {
    for (let tries = 1; tries < 1000; tries++) {
      const status = await this.get(`/devices/jobs/${job}`);
      if (status.state !== 'running') return status;
      await sleep(Math.min(200, 3 * tries));
    }
    throw new Error(`Gave up waiting for ${job}.`);
  }

  /** Gives the whole log. */
  async send(name: string, content: string | Uint8Array, owner: Member = this) {
    await this.finished(await this.put(name, content, { owner }));
    return this.read(owner.path('UPLOAD', name.replace(/UPD$/, 'LOG')));
  }

  /** Gives the log's records. */
  async upload(...records: string[]) {
    const name = this.nextName();
    return recordsOf(await this.send(name, this.file(name, records)));
  }

  /** Gives each record's code in the log, or `ok`. */
  async codes(...records: string[]) {
    const log = await this.upload(...records);
    if (log[0].startsWith('30>')) throw new Error(log[0]);
    const codes = new Map(log.map((record) => [Number(/, line (\d+)$/.exec(record)?.[1]), record.split('>')[1]]));
    return records.map((_, index) => codes.get(index + 2) ?? 'ok');
  }

  async flag(records: object[], organisation?: string) {
    return (await this.ok('POST', '/devices/flags', { records, organisation })).results;
  }

  lookUp(imei: string) {
    return this.get(`/devices/imeis/${imei}?history=true`);
  }

  async lookUps(imeis: string[], history = false) {
    return (await this.ok('POST', '/devices/imeis/lookups', { imeis, history })).imeis;
  }

  async names(directory: string) {
    return (await this.get(this.path(directory))).files;
  }

  /** The downloads that it has not yet fetched, by name. */
  async downloads() {
    const names = (await this.names('DOWNLOAD')).filter((name) => name.endsWith('.LST') && !this.#fetched.has(name));
    const files: Record<string, string> = {};
    for (const name of names.sort()) {
      files[name] = await this.read(this.path('DOWNLOAD', name));
      this.#fetched.add(name);
    }
    return files;
  }

  /** The records of those downloads. */
  async news() {
    return Object.values(await this.downloads()).flatMap(recordsOf);
  }

  async fullDownload() {
    await this.finished((await this.ok('POST', `/devices/organisations/${this.abbreviation}/full-download`)).id);
    return this.read(this.path('DOWNLOAD', `${this.abbreviation}.FUL`));
  }
}

/** A sandbox of the stolen-device registry. It shares no code with the product. */
export class Registry {
  running;
  now: string;
  admin: Member;
  north: Member;
  south: Member;
  elder: Member;
  insurer: Member;
  #blocks = 0;

  /** For one test. */
  static async start(home: Home, { clock = MORNING, cast = CAST as object } = {}) {
    const hub = new Registry();
    onTestFinished(() => hub.running?.close());
    return hub.#open(home, clock, cast);
  }

  /** For all the tests of a file, which keep apart by taking fresh IMEIs. */
  static shared(home: Home) {
    const hub = new Registry();
    beforeAll(() => hub.#open(home, MORNING, CAST).then(() => {}));
    afterAll(() => hub.running?.close());
    return hub;
  }

  async #open(home: Home, clock: string, cast: object) {
    this.running = await home.startHub({ clock });
    this.now = clock;
    this.admin = new Member(this, this.running.adminToken);
    for (const [role, details] of Object.entries(cast)) this[role] = await this.join(details);
    return this;
  }

  /** YYMMDD. */
  get today() {
    return this.now.slice(2, 10).replaceAll('-', '');
  }

  /** The first of 10,000 unused IMEIs, in 14 digits. */
  fresh() {
    return plus('00100000000000', 10_000 * ++this.#blocks);
  }

  save({ abbreviation, ...details }) {
    return this.admin.ok('PUT', `/devices/organisations/${abbreviation}`, details);
  }

  async join(details) {
    return new Member(this, (await this.save(details)).secret, details);
  }

  set(settings: object) {
    return this.admin.ok('PATCH', '/devices/settings', settings);
  }

  /** @param wall such as `2026-03-04 12:00`, in UTC */
  async at(wall: string) {
    this.now = `${wall.replace(' ', 'T')}:00Z`;
    await this.admin.ok('POST', '/sandbox/clock', { to: this.now });
  }

  async cut(what?: object) {
    let answer = await this.admin.call('POST', '/devices/downloads', what);
    while (answer.status === 202) {
      await sleep(200);
      answer = await this.admin.call('GET', answer.headers.get('location'));
    }
    if (answer.status !== 200 || answer.json.jobs.some(({ state }) => state !== 'done')) throw new Error(answer.text);
  }

  command(...args: string[]) {
    return portico(['devices', ...args], { PORTICO_URL: this.admin.url, PORTICO_TOKEN: this.admin.secret });
  }

  /** By the routes that `portico devices import-tacs` uses. Gives the ended job. */
  async importTacs(content: string | Uint8Array, options = {}) {
    const body = Buffer.from(content);
    const { upload, url } = await this.admin.ok('POST', '/devices/tacs/uploads', { bytes: body.length });
    await (await fetch(new URL(url, this.admin.url), { method: 'PUT', body })).arrayBuffer();
    return this.admin.finished((await this.admin.ok('POST', '/devices/tacs/imports', { upload, ...options })).id);
  }
}
