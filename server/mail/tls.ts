import { createPrivateKey } from 'node:crypto';
import type { Socket } from 'node:net';
import { createSecureContext, TLSSocket, type SecureContext } from 'node:tls';
import { MAIL } from '../../shared/mail/service.ts';
import { certificateKey, readSettings, unseal } from '../../shared/mail/settings.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { DAY } from '../../shared/platform/time/instant.ts';
import { authorityOf, loadAuthority } from '../../shared/platform/tls/authority.ts';
import { issueCertificate, type Identity } from '../../shared/platform/tls/certificates.ts';
import { ownNames } from '../certificates.ts';

// docomo's table 2.2-1, strongest first. OpenSSL 3 no longer has its tenth, with 3DES.
const DOCOMO_CIPHERS = [
  ...['ECDHE-RSA-AES256-GCM-SHA384', 'ECDHE-RSA-AES128-GCM-SHA256', 'ECDHE-RSA-AES128-SHA256'],
  ...['ECDHE-RSA-AES256-SHA', 'ECDHE-RSA-AES128-SHA', 'AES256-SHA256', 'AES128-SHA256', 'AES256-SHA', 'AES128-SHA'],
].join(':');

export type TlsKind = 'standard' | 'docomo';

/** The certificate for each new connection: the one that the administrator set, or the operator's, or the hub's own. */
export class MailTls {
  readonly #platform: Platform;
  readonly #address: string;
  readonly #operator?: Identity;
  readonly #contexts = new Map<TlsKind, { readonly basis: string; readonly context: Promise<SecureContext> }>();

  constructor(platform: Platform, address: string, operator?: Identity) {
    this.#platform = platform;
    this.#address = address;
    this.#operator = operator;
  }

  async context(kind: TlsKind): Promise<SecureContext> {
    const { store } = this.#platform;
    const [{ hostnames }, given] = await Promise.all([readSettings(store), store.get(certificateKey)]);
    const basis = JSON.stringify([hostnames, given?.revision, Math.floor(Date.now() / DAY)]);
    const known = this.#contexts.get(kind);
    if (known?.basis === basis) return known.context;
    const context = this.#make(kind, [...ownNames(this.#address), ...hostnames]);
    this.#contexts.set(kind, { basis, context });
    context.catch(() => this.#contexts.delete(kind));
    return context;
  }

  /** Resolves after the handshake. Undefined if that fails, and the connection has ended. */
  async secure(socket: Socket, kind: TlsKind, patienceMs: number): Promise<TLSSocket | undefined> {
    const secureContext = await this.context(kind);
    if (socket.destroyed || socket.readableEnded) return void socket.destroy();
    return new Promise((resolve) => {
      const secured = new TLSSocket(socket, {
        isServer: true,
        secureContext,
        SNICallback: (_, done) => done(null, secureContext),
      });
      const impatience = setTimeout(() => secured.destroy(), patienceMs);
      const fail = (): void => (clearTimeout(impatience), secured.destroy(), resolve(undefined));
      secured.on('error', fail).on('close', fail).on('end', fail);
      secured.on('secure', () => (clearTimeout(impatience), resolve(secured.off('end', fail))));
    });
  }

  async #make(kind: TlsKind, names: readonly string[]): Promise<SecureContext> {
    const given = (await unseal<Identity>(this.#platform, certificateKey)) ?? this.#operator;
    if (kind === 'standard') {
      const identity = given ?? (await loadAuthority(this.#platform, MAIL, names)).leaf;
      return createSecureContext({ ...identity, minVersion: 'TLSv1.2' });
    }
    // Each of docomo's suites needs an RSA key.
    const isFit = given && createPrivateKey(given.key).asymmetricKeyType === 'rsa';
    const identity = isFit ? given : await issueCertificate(await authorityOf(this.#platform, MAIL), names, 'rsa');
    const only = {
      minVersion: 'TLSv1.2',
      maxVersion: 'TLSv1.2',
      ciphers: DOCOMO_CIPHERS,
      honorCipherOrder: true,
    } as const;
    return createSecureContext({ ...identity, ...only });
  }
}
