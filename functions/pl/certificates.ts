import * as z from 'zod';
import { pemSchema } from '../../shared/platform/delivery/call.ts';
import { Answer, jsonRoute } from '../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../shared/platform/http/problem.ts';
import type { Route } from '../../shared/platform/http/route.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put, unchanged } from '../../shared/platform/store/store.ts';
import { isoUtc } from '../../shared/platform/time/instant.ts';
import { alternativeName, requestedKey } from '../../shared/platform/tls/certificates.ts';
import {
  CERTIFICATE_ACCESS,
  certificatesKey,
  certify,
  hubIdentity,
  isLive,
  liveCertificates,
  newKeys,
  type Certificate,
} from '../../shared/porting/pl/certificates.ts';
import { loadReference } from '../../shared/porting/pl/reference.ts';
import { ids, PL } from '../../shared/porting/pl/service.ts';
import { noSuchParticipant } from '../porting/routes/participant-rows.ts';
import type { Feature } from './feature.ts';

const PATH = `/${PL}/participants/{code}/certificates`;
const PEM = 'application/x-pem-file';
// A signature names no key, so each is tried in turn.
const MOST_CERTIFICATES = 10;

const params = z.object({ code: ids.participant });
const certificateSchema = z.object({ serial: z.string(), cert: z.string(), expiresAt: z.string() });
const viewOf = ({ serial, cert, expiresAt }: Certificate): z.input<typeof certificateSchema> => ({
  serial,
  cert,
  expiresAt: isoUtc(expiresAt),
});

function isHost(name: string): boolean {
  try {
    return Boolean(alternativeName(name));
  } catch {
    return false;
  }
}

/** A removed operator counts, so that its certificates can still be listed. */
async function requireOperator(platform: Platform, code: string): Promise<void> {
  if (!(await loadReference(platform)).participants.has(code)) throw noSuchParticipant(code);
}

async function keysFor(
  csr: string | undefined,
): Promise<{ publicKey: Awaited<ReturnType<typeof newKeys>>['publicKey']; key?: string }> {
  if (csr === undefined) return newKeys();
  const publicKey = await requestedKey(csr);
  if (!publicKey) throw badField('csr', 'must be a PKCS #10 request, signed by its own key');
  const bits = publicKey.asymmetricKeyType === 'rsa' ? publicKey.asymmetricKeyDetails!.modulusLength! : 0;
  if (bits < 2048 || bits > 8192) throw badField('csr', 'must have an RSA key of 2,048 to 8,192 bits');
  return { publicKey };
}

const issue = jsonRoute(
  {
    key: `POST ${PATH}`,
    summary: 'Issues a certificate with which an operator signs, calls the hub, and serves on its hosts',
    who: 'admin',
    params,
    body: z.strictObject({
      csr: pemSchema
        .optional()
        .meta({ description: 'Only its key is used. Without it, the hub makes a key and keeps no copy' }),
      hosts: z
        .array(z.string().max(253).refine(isHost, 'must be a host name or an IP address'))
        .max(20)
        .optional()
        .meta({ description: 'Of its web service and its FTPS server' }),
    }),
    answer: certificateSchema.extend({ key: z.string().optional(), ca: z.string() }),
  },
  (platform) =>
    async ({ caller, params: { code }, body: { csr, hosts = [] } }) => {
      await requireOperator(platform, code);
      const { publicKey, key } = await keysFor(csr);
      const { ca, ...issued } = await certify(platform, code, publicKey, hosts);
      await retryOnConflict(async () => {
        const row = await platform.store.get(certificatesKey(code));
        const live = (row?.data ?? []).filter(isLive);
        if (live.length >= MOST_CERTIFICATES)
          throw new Problem(409, `An operator may have ${MOST_CERTIFICATES} certificates. Revoke one first.`);
        await commitStaffAction(platform, PL, caller, 'issue-certificate', { code, hosts, ...viewOf(issued) }, [
          put(certificatesKey(code), [...live, issued], unchanged(row)),
        ]);
      });
      return { ...viewOf(issued), key, ca };
    },
);

const list = jsonRoute(
  {
    key: `GET ${PATH}`,
    summary: "An operator's certificates that are in force",
    who: 'admin',
    params,
    answer: z.object({ certificates: z.array(certificateSchema) }),
  },
  (platform) =>
    async ({ params: { code } }) => {
      await requireOperator(platform, code);
      return { certificates: (await liveCertificates(platform.store, code)).map(viewOf) };
    },
);

const revoke = jsonRoute(
  {
    key: `DELETE ${PATH}/{serial}`,
    summary: 'Revokes a certificate. The hub then takes neither calls nor signatures by it',
    who: 'admin',
    params: params.extend({ serial: z.string().regex(/^[\da-f]{1,40}$/i, 'must be hexadecimal') }),
    answer: z.object({}),
  },
  (platform) =>
    ({ caller, params: { code, serial } }) =>
      retryOnConflict(async () => {
        const row = await platform.store.get(certificatesKey(code));
        const kept = row?.data.filter((one) => one.serial !== serial.toUpperCase()) ?? [];
        if (kept.length === (row?.data.length ?? 0))
          throw new Problem(404, `Operator ${code} has no such certificate.`);
        await commitStaffAction(platform, PL, caller, 'revoke-certificate', { code, serial }, [
          put(certificatesKey(code), kept, unchanged(row)),
        ]);
        return {};
      }),
);

const published = (name: string, part: 'ca' | 'cert', summary: string): Route =>
  jsonRoute({ key: `GET /${PL}/${name}.pem`, summary, who: 'anyone', answer: PEM }, (platform) => async () => {
    const body = (await hubIdentity(platform))[part];
    return new Answer({ statusCode: 200, headers: { 'content-type': PEM }, body });
  });

export const certificates: Feature = {
  access: CERTIFICATE_ACCESS,
  routes: [
    issue,
    list,
    revoke,
    published('ca', 'ca', "The certificate of the hub's authority"),
    published('hub', 'cert', "The certificate that verifies the hub's signatures"),
  ],
};
