import { BlockList, isIPv6 } from 'node:net';
import type { Platform } from '../../platform/platform.ts';
import { accessControlOf } from '../documents/parts.ts';
import { compileTemplate, type Template } from '../documents/template.ts';
import { loadApps, loadSettings } from './rows.ts';
import type { Settings } from './settings.ts';

/** One operator's settings and templates, ready for use. */
export interface Tenant {
  readonly name: string;
  readonly settings: Settings;
  readonly templates: readonly Template[];
  readonly gateways: BlockList;
}

/** A configuration server, as a handset sees it. Tokens and versions do not pass from one to another. */
export interface Server {
  readonly tenant: Tenant;
  /** Of one of the tenant's additional servers. */
  readonly fqdn?: string;
  /** By app id in lower case. */
  readonly templates: ReadonlyMap<string, Template>;
  /** Only the identity provider tells a client its number. */
  readonly isIdProvider: boolean;
  /** The ACCESS-CONTROL characteristic, or nothing. */
  readonly accessControl: string;
}

export async function loadTenant(platform: Platform, name: string): Promise<Tenant> {
  const [settings, apps] = await Promise.all([loadSettings(platform, name), loadApps(platform.store, name)]);
  const gateways = new BlockList();
  for (const block of settings.cellular?.gateways ?? []) {
    const [address = '', prefix] = block.split('/');
    const family = isIPv6(address) ? 'ipv6' : 'ipv4';
    if (prefix === undefined) gateways.addAddress(address, family);
    else gateways.addSubnet(address, Number(prefix), family);
  }
  return { name, settings, gateways, templates: apps.map(({ appId, xml }) => compileTemplate(appId, xml)) };
}

export const isGateway = ({ gateways }: Tenant, address: string): boolean =>
  gateways.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');

/** The host names that a tenant answers: its own, and those of the additional servers that it runs. */
export const hostsOf = ({ hosts, servers }: Settings): string[] => [
  ...hosts,
  ...servers.flatMap(({ fqdn, external }) => (external ? [] : [fqdn])),
];

export function serverOf(tenant: Tenant, host?: string): Server {
  const { servers, role } = tenant.settings;
  const additional = servers.find(({ fqdn, external }) => fqdn === host && !external);
  const keeperOf = (appId: string): unknown =>
    servers.find(({ apps }) => apps.some((id) => id.toLowerCase() === appId.toLowerCase()));
  const own = tenant.templates.filter(({ appId }) => keeperOf(appId) === additional);
  const idProvider = servers.find((server) => server.idProvider);
  const ownIds = own.map(({ appId }) => appId);
  return {
    tenant,
    fqdn: additional?.fqdn,
    templates: new Map(own.map((template) => [template.appId.toLowerCase(), template])),
    isIdProvider: role !== 'additional' && idProvider === additional,
    accessControl: additional || servers.length === 0 ? '' : accessControlOf(ownIds, servers),
  };
}
