import { joinAccess, type Access } from './access.ts';
import { credentialArea } from './credentials.ts';
import { linkArea } from './link.ts';
import type { LinkSpec, Service, SftpSpec, SiteSpec } from './manifest.ts';
import { authorityAccess } from './tls/authority.ts';

/** A service, as far as the listeners know it. */
export type Listening = Pick<Service, 'name' | 'sftp' | 'site' | 'mutualSite' | 'link' | 'mailListeners'>;

export const sftpServices = (services: readonly Listening[]): { name: string; sftp: SftpSpec }[] =>
  services.flatMap(({ name, sftp }) => (sftp ? [{ name, sftp }] : []));

/** What the SFTP listener itself may touch, apart from the trees. It has no use for the administrator's token. */
export const loginAccess = (services: readonly Listening[]): Access => ({
  reads: sftpServices(services).map(({ name, sftp }) => credentialArea(sftp.realm ?? name)),
  secrets: ['host-key'],
});

export type SiteKind = 'site' | 'mutualSite';

/** Each kind of site has one port, so one service may have it. */
export const siteService = (
  services: readonly Listening[],
  kind: SiteKind,
): { name: string; site: SiteSpec } | undefined =>
  services.flatMap(({ name, [kind]: site }) => (site ? [{ name, site }] : []))[0];

export function siteAccess(services: readonly Listening[], kind: SiteKind): Access {
  const service = siteService(services, kind);
  return service ? joinAccess(service.site.access, authorityAccess(service.name)) : {};
}

/** One service may have a link, too. */
export const linkService = (services: readonly Listening[]): { name: string; link: LinkSpec } | undefined =>
  services.flatMap(({ name, link }) => (link ? [{ name, link }] : []))[0];

export function linkAccess(services: readonly Listening[]): Access {
  const service = linkService(services);
  if (!service) return {};
  const { name, link } = service;
  return joinAccess(link.access, authorityAccess(name), { reads: [credentialArea(name)], writes: [linkArea(name)] });
}

export const mailAccess = (services: readonly Listening[]): Access | undefined =>
  services.find(({ mailListeners }) => mailListeners)?.mailListeners;

/** All that the listeners other than mail's may touch. On AWS it becomes their task's role. */
export const listenersAccess = (services: readonly Listening[]): Required<Access> =>
  joinAccess(
    siteAccess(services, 'site'),
    siteAccess(services, 'mutualSite'),
    linkAccess(services),
    ...sftpServices(services).flatMap(({ sftp }) => [loginAccess(services), sftp.access]),
  );
