import * as openpgp from 'openpgp';
import { until } from '../../support/client.ts';
import type { Home } from '../../support/home.ts';
import { connect, Node } from '../support.ts';
import { armourIn, contactOf, gefs, IDS, nameOf, recordsIn, wrapped } from './samples.ts';

export const enrol = (node: Node, code: string, more = {}) =>
  node.admin.ok('PUT', `/de/itex/operators/${code}`, { id: IDS[code], contact: contactOf(code), ...more });

export const introduce = (node: Node, { code, id, publicKey }) =>
  node.admin.ok('PUT', `/de/itex/operators/${code}`, { id, publicKey });

/** A hosted operator's own systems. */
export class Operator {
  readonly node: Node;
  readonly code: string;

  constructor(node: Node, code: string) {
    this.node = node;
    this.code = code;
  }

  get client() {
    return this.node.as[this.code];
  }

  async place(to: string, order: object): Promise<string> {
    return (await this.client.ok('POST', '/de/itex/orders', { to, ...order })).id;
  }

  order(id: string) {
    return this.client.get(`/de/itex/orders/${id}`);
  }

  move(id: string, move: string, body = {}) {
    return this.client.ok('POST', `/de/itex/orders/${id}/${move}`, body);
  }

  /** The problem document. */
  async refused(id: string, move: string, body = {}) {
    return (await this.client.call('POST', `/de/itex/orders/${id}/${move}`, body)).json;
  }

  async work(query = '') {
    return (await this.client.get(`/de/itex/orders${query}`)).work;
  }

  /** Oldest first. */
  async files(direction: string) {
    return (await this.client.get('/de/itex/files')).files.filter((file) => file.direction === direction).reverse();
  }

  async alarms() {
    return (await this.node.alarms(this.client)).filter(({ kind }) => kind.startsWith('itex-'));
  }

  async agree(peer: string, terms = {}) {
    await this.client.ok('PUT', `/de/itex/peers/${peer}`, { customerNumber: '4711', ...terms });
  }

  /** Waits for its calls to peers, and for all that they bring. */
  async settle() {
    await until(async () => (await this.client.get('/de/itex/peers')).peers.every(({ polling }) => !polling));
    await this.node.moveTo();
  }

  async fetch() {
    await this.client.ok('POST', '/de/itex/polls');
    await this.settle();
  }

  /** Has another operator fetch all that this one has to send. */
  async sendTo(other: Operator) {
    await this.node.moveTo();
    await other.fetch();
  }
}

async function agreed(losing: Operator, gaining: Operator) {
  await gaining.agree(losing.code);
  const nodes = [...new Set([losing.node, gaining.node])];
  async function moveTo(instant: string) {
    for (const node of nodes) await node.moveTo(instant);
    for (const operator of [losing, gaining]) await operator.settle();
  }
  return { losing, gaining, moveTo };
}

/** D001 and D002 on a node each, which reach each other by SFTP. D003 is beside D001. */
export async function twoNodes(home: Home, clock?: string, beside: string[] = []) {
  const [here, there] = [await Node.start(home, ['D001', ...beside], clock), await Node.start(home, ['D002'], clock)];
  await connect(here, there);
  await introduce(there, await enrol(here, 'D001'));
  await introduce(here, await enrol(there, 'D002'));
  return agreed(new Operator(here, 'D001'), new Operator(there, 'D002'));
}

export async function oneNode(home: Home, clock?: string) {
  const node = await Node.start(home, ['D001', 'D002', 'D003'], clock);
  for (const code of Object.keys(node.as)) await enrol(node, code);
  return agreed(new Operator(node, 'D001'), new Operator(node, 'D002'));
}

export const newKey = async () =>
  (await openpgp.generateKey({ userIDs: { name: 'D002' }, format: 'object' })).privateKey;

/** D001 on a node, and D002 as another maker's system that has no server: it drops and fetches by SFTP. */
export async function withStranger(home: Home) {
  const node = await Node.start(home, ['D001']);
  await node.addPeer('D001', 'D002');
  const [key, ours] = [await newKey(), await openpgp.readKey({ armoredKey: (await enrol(node, 'D001')).publicKey })];
  await introduce(node, { code: 'D002', id: IDS.D002, publicKey: key.toPublic().armor() });
  const [operator, sftp] = [new Operator(node, 'D001'), await node.visit('D001', 'D002')];
  await operator.agree('D002');
  let sequence = 100;

  const stranger = {
    sftp,
    async seal(text: string, options = {}) {
      const message = await openpgp.createMessage({ binary: Buffer.from(text, 'latin1') });
      return (await openpgp.encrypt({ message, encryptionKeys: ours, signingKeys: key, ...options })) as string;
    },
    /** Has Portico take a file, and gives the records that it then has for us. */
    async drop(name: string, file: string) {
      await sftp.writeFile(`/itex/drop/${name}`, Buffer.from(file, 'latin1'));
      await operator.fetch();
      return (await stranger.collect()).flatMap(({ records }) => records);
    },
    async send(records: string[], type = 'EOD') {
      const name = nameOf(++sequence, type);
      return stranger.drop(name, wrapped(name, await stranger.seal(gefs(sequence, records, type))));
    },
    async collect() {
      await node.moveTo();
      const files = [];
      for (const name of await sftp.names('/itex/fetch')) {
        const raw = (await sftp.readFile(`/itex/fetch/${name}`)).toString('latin1');
        await sftp.unlink(`/itex/fetch/${name}`);
        const message = await openpgp.readMessage({ armoredMessage: armourIn(raw) });
        const keys = { decryptionKeys: key, verificationKeys: ours, expectSigned: true };
        const { data } = await openpgp.decrypt({ message, ...keys, format: 'binary' });
        files.push({ name, raw, records: recordsIn(Buffer.from(data).toString('latin1')) });
      }
      return files;
    },
  };
  return { node, operator, stranger };
}
