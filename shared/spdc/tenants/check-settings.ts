import { X509Certificate } from 'node:crypto';
import { badField, shorten } from '../../platform/http/problem.ts';
import { checkTls } from '../../platform/tls/check-tls.ts';
import { DEFAULT_TENANT } from '../service.ts';
import type { Settings } from './settings.ts';
import { hostsOf } from './tenant.ts';

const repeated = (names: readonly string[]): string | undefined =>
  names.find((name, index) => names.indexOf(name) < index);

/** What no single setting shows. */
export function checkSettings(tenant: string, settings: Settings): void {
  const { hosts, role, servers, smsCentre, authenticity, oidc } = settings;
  if (hosts.length === 0 && tenant !== DEFAULT_TENANT) throw badField('hosts', 'must name at least one host');
  if (hosts.length === 0 && role !== 'default')
    throw badField('hosts', "must begin with an additional server's FQDN, which its triggers name");
  if (servers.length > 0 && role !== 'default') throw badField('servers', 'are only for a default server');
  if (servers.filter(({ idProvider }) => idProvider).length > 1)
    throw badField('servers', 'may have only one idProvider');
  const host = repeated([...hosts, ...servers.map(({ fqdn }) => fqdn)]);
  if (host) throw badField('hosts', `and servers name ${host} twice`);
  const app = repeated(servers.flatMap(({ apps }) => apps.map((id) => id.toLowerCase())));
  if (app) throw badField('servers', `name the app ${app} twice`);
  const method = repeated(authenticity?.methods.map(({ name }) => name) ?? []);
  if (method) throw badField('authenticity.methods', `name ${method} twice`);

  checkTls('certificate', settings.certificate ?? undefined);
  // The default tenant answers any name.
  const certificate =
    tenant !== DEFAULT_TENANT && settings.certificate && new X509Certificate(settings.certificate.cert);
  if (certificate && !hostsOf(settings).some((name) => certificate.checkHost(name)))
    throw badField(
      'certificate',
      `is for none of the tenant's hosts, but for ${shorten(certificate.subjectAltName ?? certificate.subject)}`,
    );
  checkTls('vectors', settings.vectors ?? undefined);
  checkTls('gba.bsf', settings.gba?.bsf);
  if (smsCentre?.kind === 'smpp') checkTls('smsCentre.tls', smsCentre.tls);
  if (oidc?.provider === 'outside') checkTls('oidc', { ca: oidc.ca });
  for (const one of authenticity?.methods ?? []) if (one.kind === 'remote') checkTls('authenticity', one.verifier);
}
