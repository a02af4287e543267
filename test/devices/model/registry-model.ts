import { SYSTEM } from '../../support/registry.ts';
import { listsOf, PAIRS, readRecord } from './read-record.ts';

const DAY_MS = 86_400_000;
const NATIONAL = ['0026', '0028'];

function summaryOf(instances) {
  const owners = new Set(instances.map(({ owner }) => owner));
  const duplicates = instances.some(({ reason }) => reason === '0016') ? 'D' : owners.size > 1 ? 'M' : 'U';
  return { instances: instances.length, duplicates };
}

const seenBy = (reader, instances) => instances.filter(({ list }) => listsOf(reader).includes(list));

/** The registry as the specification tells it: who holds which IMEI, and every change in order. */
export class RegistryModel {
  /** By 14 digits. An instance is the event that inserted it. */
  held = new Map<string, object[]>();
  events = [];
  devices: Record<string, string[]> = {};
  #aged = new Set();

  #instancesOf(imei) {
    return this.held.get(imei) ?? [];
  }

  #downloadable(imei) {
    return this.#instancesOf(imei).filter((instance) => !this.#aged.has(instance));
  }

  #drop(instance) {
    this.held.set(
      instance.imei,
      this.#instancesOf(instance.imei).filter((other) => other !== instance),
    );
  }

  #record(event, insert, isQuiet = false) {
    this.events.push(Object.assign(event, { insert, isQuiet, after: this.#downloadable(event.imei) }));
  }

  #conflict(owner, imei, { list, action, reason }) {
    const onList = this.#instancesOf(imei).filter((instance) => instance.list === list);
    const own = onList.find((instance) => instance.owner === owner);
    if (action === 'I') return own && !this.#aged.has(own) && ['0001', 'Record already exists'];
    if (onList.length === 0) return ['0003', 'Record not found on database'];
    const party = owner.edition === 5 ? 'CNO' : 'Contributor';
    if (!own) return ['0002', `Record owned by another ${party}, remove request ignored`];
    if (!PAIRS[list][own.reason].includes(reason))
      return ['0017', `Reason code mismatch. Cannot remove IMEI from list with reason code ${reason}`];
  }

  /** Gives the log's records. */
  upload(owner, file: string, lines: string[], at: string) {
    const log = lines.flatMap((text, index) => {
      const [{ fault, echo, imeis, inFull, said }, line] = [readRecord(text, owner), index + 2];
      const entry = (id, [code, message]) => [`${id}>${code}>${echo}>${message}, line ${line}`];
      const error = fault ?? imeis.map((imei) => this.#conflict(owner, imei, said)).find(Boolean);
      if (error) return entry(60, error);
      const before = imeis.flatMap((imei) => this.#instancesOf(imei));
      for (const imei of imeis) this.#apply({ ...said, imei, inFull: inFull(imei), owner, at, file, line });
      const others = seenBy(owner, before).filter((instance) => instance.owner !== owner);
      if (said.action === 'R' || others.length === 0) return [];
      const isKnown = others.some(({ reason }) => reason === '0016');
      return entry(70, isKnown ? ['0101', 'Known duplicate'] : ['0100', 'Suspected duplicate']);
    });
    return log.length > 0 ? log : [`40>${file}>${SYSTEM}>${at.slice(2, 10).replaceAll('-', '')}>01`];
  }

  #apply(event) {
    const { imei, owner, list, action } = event;
    const own = this.#instancesOf(imei).find((instance) => instance.owner === owner && instance.list === list);
    if (own) this.#drop(own);
    if (action === 'R') return this.#record(event, own, this.#aged.has(own));
    this.held.set(imei, [...this.#instancesOf(imei), event]);
    this.#record(event, event);
  }

  /** The System's ageing at one midnight, oldest instance first. */
  age(at: string, days: number) {
    for (const instance of [...this.events]) {
      if (!this.#downloadable(instance.imei).includes(instance) || NATIONAL.includes(instance.reason)) continue;
      if (Date.parse(instance.at) > Date.parse(at) - days * DAY_MS) continue;
      if (instance.owner.edition === 5) this.#drop(instance);
      else this.#aged.add(instance);
      const said = { action: 'R', reason: '0022', clarify: '', source: SYSTEM, comments: '' };
      this.#record({ ...instance, ...said, at, file: 'ageing', line: undefined }, instance);
    }
  }

  #passes(reader, { list, reason, owner }) {
    const { lists, reasons, countries, organisations, ownRecords = true } = reader.profile;
    const country = owner.id.slice(0, 3);
    if (!listsOf(reader).includes(list) || (!ownRecords && owner === reader)) return false;
    const filters = [lists?.includes(list), countries?.includes(country), organisations?.includes(owner.id)];
    if (filters.includes(false)) return false;
    if (reasons) return reasons.includes(reason);
    if (reader.edition === 5) return !NATIONAL.includes(reason);
    return reason !== '0026' || reader.id.startsWith(country);
  }

  #written(reader, event, standing) {
    const { inFull, list, action, reason, clarify, owner, source, comments, at } = event;
    const fields = ['15', inFull, inFull, list, action, reason, clarify, owner.id, source, comments];
    if (reader.profile.format === 1) return fields.join('>').replace(/>+$/, '');
    const { instances, duplicates } = summaryOf(seenBy(reader, standing));
    const device = this.devices[inFull.slice(0, 8)] ?? ['Unknown', 'Unknown'];
    const when = [at.slice(0, 10).split('-').reverse().join(''), at.slice(11, 16)];
    return [...fields, ...device, ...when, String(instances).padStart(4, '0'), duplicates].join('>');
  }

  /** The records of a download that starts at an index of `events`. */
  download(reader, start: number) {
    const events = this.events.slice(start).filter(({ insert, isQuiet }) => !isQuiet && this.#passes(reader, insert));
    return events.map((event) => this.#written(reader, event, event.after));
  }

  fullFile(reader) {
    return [...this.held.keys()].sort().flatMap((imei) => {
      const standing = this.#downloadable(imei);
      return standing.filter((one) => this.#passes(reader, one)).map((one) => this.#written(reader, one, standing));
    });
  }

  lookUp(reader, imei: string) {
    const standing = this.#instancesOf(imei);
    const blocked = standing.some(({ list }) => list === 'B');
    return {
      imei,
      blocked,
      status: blocked ? 'BLACKLISTED' : standing.length > 0 ? 'GREYLISTED' : 'WHITELISTED',
      ...summaryOf(seenBy(reader, standing)),
      flags: standing.map(({ owner, list, reason }) => [owner.id, list, reason].join()).sort(),
    };
  }

  historyOf(imei: string) {
    return this.events
      .filter((event) => event.imei === imei)
      .map(({ owner, list, reason, file, line, at }) => [owner.id, list, reason, file, line, Date.parse(at)]);
  }
}
