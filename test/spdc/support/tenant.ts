import type { Client } from '../../support/client.ts';
import { Handset, type Network, type Query } from './handset.ts';
import { Sim } from './sim.ts';

export const HOME_DOMAIN = 'ims.mnc001.mcc214.3gppnetwork.org';
export const IMEI = '490154203237518';

export const application = (content: string) => `<characteristic type="APPLICATION">${content}</characteristic>`;
export const CHAT = application('<parm name="Plan" value="{{values.plan|basic}}"/>');
export const IMS = application('<parm name="Private_User_Identity" value="{{impi}}"/>');

let serial = 0;

/** One operator, as its staff reach it. */
export class Tenant {
  readonly admin: Client;
  readonly network: Network;
  readonly name: string;
  readonly host: string;

  constructor(admin: Client, network: Network, name = `t${++serial}`) {
    this.admin = admin;
    this.network = network;
    this.name = name;
    this.host = `config.${name}.example`;
  }

  /** With one app, ap2002. */
  async create(settings: object = {}) {
    await this.admin.ok('PUT', `/spdc/tenants/${this.name}`, { hosts: [this.host], ...settings });
    await this.app('ap2002', CHAT);
    return this;
  }

  /** The path of a route that takes the tenant in its query. */
  path(route: string) {
    return `/spdc${route}${route.includes('?') ? '&' : '?'}tenant=${this.name}`;
  }

  set(settings: object) {
    return this.admin.ok('PATCH', `/spdc/tenants/${this.name}`, settings);
  }

  async tryApp(appId: string, xml: string) {
    const headers = { authorization: `Bearer ${this.admin.secret}`, 'content-type': 'application/xml' };
    const url = new URL(this.path(`/apps/${appId}`), this.admin.url);
    const response = await fetch(url, { method: 'PUT', headers, body: xml });
    return { status: response.status, text: await response.text() };
  }

  async app(appId: string, xml: string) {
    const { status, text } = await this.tryApp(appId, xml);
    if (status !== 200) throw new Error(`The app ${appId} was refused: ${text}`);
  }

  /** With a number of its own, and a SIM whose keys the hub has. */
  async subscriber({ imsi = undefined, ...fields } = {}) {
    const user = new Subscriber(this, imsi);
    await user.set({ msisdn: user.msisdn, sim: user.sim.keys, ...fields });
    return user;
  }

  handset(query: Query = {}, host = this.host) {
    return new Handset(this.network, host, query);
  }
}

export class Subscriber {
  readonly tenant: Tenant;
  readonly digits = String(34_600_000_000 + ++serial);
  readonly msisdn = `+${this.digits}`;
  readonly sim = new Sim();
  readonly imsi: string;

  constructor(tenant: Tenant, imsi = String(214_010_000_000_000 + serial)) {
    this.tenant = tenant;
    this.imsi = imsi;
  }

  get impi() {
    return `${this.imsi}@${HOME_DOMAIN}`;
  }

  get eapId() {
    return `0${this.imsi}@nai.epc.mnc001.mcc214.3gppnetwork.org`;
  }

  path(route = '') {
    return this.tenant.path(`/subscribers/${this.imsi}${route}`);
  }

  /** One of the operator's routes under this subscriber. */
  staff(method: string, route = '', body?: object) {
    return this.tenant.admin.ok(method, this.path(route), body);
  }

  set(fields: object) {
    return this.staff('PUT', '', fields);
  }

  async devices() {
    return (await this.staff('GET')).devices;
  }

  async inbox(): Promise<{ text: string; port?: number }[]> {
    const { messages } = await this.tenant.admin.get(`/sandbox/sms?to=${this.digits}`);
    return messages.map(({ text, port }) => ({ text, port }));
  }

  /** The password in the last SMS. */
  async code() {
    return /\d{4,8}/.exec((await this.inbox()).at(-1).text)[0];
  }

  /** A primary device that does all that the specification asks. */
  phone(query: Query = {}, host?: string) {
    const terminal = { terminal_vendor: 'Acme', terminal_model: 'One', terminal_sw_version: '1.0', IMEI };
    return this.#device({ ...terminal, IMSI: this.imsi, ...query }, host);
  }

  tablet(query: Query = {}) {
    return this.#device({ device_type: 'Tablet', msisdn: this.msisdn, ...query });
  }

  #device(query: Query, host?: string) {
    return this.tenant.handset({ vers: 0, provisioning_version: '5.0', app: 'ap2002', token: '', ...query }, host);
  }
}
