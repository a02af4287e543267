import { onTestFinished } from 'vitest';
import { alone } from '../support/alone.ts';
import { Client, until } from '../support/client.ts';
import type { Home, RunningHub } from '../support/home.ts';
import { logIn } from '../support/sftp.ts';

/** A Monday, two weeks before any holiday. */
export const START = '2026-03-02T09:00:00+01:00';

/** A running node, as its administrator and its hosted operators see it. */
export class Node {
  readonly hub: RunningHub;
  readonly admin: Client;
  /** Each hosted operator's client, by its code. */
  readonly as: Record<string, Client> = {};
  /** The SFTP logins that it has given out, by their user names, such as `D003-at-D001`. */
  readonly logins: Record<string, { username: string; password: string }> = {};

  constructor(hub: RunningHub) {
    this.hub = hub;
    this.admin = new Client(hub.url, hub.adminToken);
  }

  /** A sandbox that lasts until the test ends. */
  static async start(home: Home, hosted: string[], clock = START) {
    const node = new Node(await alone(home, 'de').startHub({ clock }));
    onTestFinished(() => node.hub.close());
    for (const code of hosted) {
      const { secret } = await node.admin.ok('PUT', `/de/participants/${code}`, { name: code, kind: 'hosted' });
      node.as[code] = new Client(node.hub.url, secret);
    }
    return node;
  }

  /** Gives a remote operator a home with a hosted one. */
  async addPeer(operator: string, peer: string, server?: object) {
    await this.admin.ok('PUT', `/de/participants/${peer}`, { name: peer, kind: 'remote' });
    const { user, secret } = await this.admin.ok('PUT', `/de/participants/${operator}/peers/${peer}`, { server });
    if (secret) this.logins[user] = { username: user, password: secret };
  }

  /** How `peer` reaches the home that `operator` keeps for it here. */
  async serverFor(operator: string, peer: string) {
    const { username: user, password } = this.logins[`${peer}-at-${operator}`];
    const { fingerprint: hostKey } = await this.admin.get('/sftp/host-key');
    return { host: '127.0.0.1', port: (await this.hub.listeners()).sftpPort, user, password, hostKey };
  }

  /** Logs in to that home by SFTP. */
  async visit(operator: string, peer: string) {
    return logIn((await this.hub.listeners()).sftpPort, this.logins[`${peer}-at-${operator}`]);
  }

  /** Without an instant, it only finishes pending work. Calls to peers may still be under way. */
  moveTo(to?: string) {
    return this.admin.ok('POST', '/sandbox/clock', { to });
  }

  /** Orders a job, and gives its last status. */
  async job(path: string, body: unknown, client = this.admin) {
    const { status, text, headers } = await client.call('POST', path, body);
    if (status !== 202) throw new Error(`${path} answered ${status}: ${text}`);
    return until(async () => {
      const job = await client.get(headers.get('location'));
      return job.state !== 'running' && job;
    }, path);
  }

  async alarms(client = this.admin) {
    return (await client.get('/de/alarms')).alarms;
  }
}

/** Makes each hosted operator of one node a peer of each of the other's, with servers both ways. */
export async function connect(one: Node, other: Node) {
  for (const here of Object.keys(one.as))
    for (const there of Object.keys(other.as)) {
      await one.addPeer(here, there);
      await other.addPeer(there, here, await one.serverFor(here, there));
      await one.addPeer(here, there, await other.serverFor(there, here));
    }
}
