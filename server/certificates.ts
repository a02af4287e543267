import {
  createSecureContext,
  type SecureContext,
  type SecureContextOptions,
  type Server,
  type TlsOptions,
} from 'node:tls';
import { domainToASCII } from 'node:url';
import type { Platform } from '../shared/platform/platform.ts';
import type { Site } from '../shared/platform/site.ts';
import { loadAuthority, RENEWAL_MS, type Keys } from '../shared/platform/tls/authority.ts';
import { issueCertificate, type Identity } from '../shared/platform/tls/certificates.ts';

const LOOPBACK = ['localhost', '127.0.0.1', '::1'];
const HOST_NAME = /^(?=.{1,253}$)[a-z\d-]{1,63}(\.[a-z\d-]{1,63})*$/;
// Anyone can name a new host. Past this many, the oldest certificate is forgotten.
const MAX_ISSUED = 500;
// Each takes a key and a signature.
const MAX_UNDER_WAY = 16;

/** What a listener's own certificate names. */
export const ownNames = (address: string): string[] =>
  ['0.0.0.0', '::', ...LOOPBACK].includes(address) ? LOOPBACK : [...LOOPBACK, address];

/** Chooses a host's certificate: the site's for it, or else the operator's, or else one from the hub's authority. */
export class Certificates {
  readonly #platform: Platform;
  readonly #service: string;
  readonly #site: Partial<Site>;
  readonly #names: readonly string[];
  readonly #operator?: Identity;
  readonly #isMutual: boolean;
  readonly #issued = new Map<string, Promise<SecureContext>>();
  readonly #given = new WeakMap<Identity, SecureContext>();
  #keys?: Keys;
  #underWay = 0;

  /** @param isMutual whether a client needs a certificate from the same authority */
  constructor(
    platform: Platform,
    service: string,
    site: Partial<Site>,
    address: string,
    operator?: Identity,
    isMutual = false,
  ) {
    this.#platform = platform;
    this.#service = service;
    this.#site = site;
    this.#names = ownNames(address);
    this.#operator = operator;
    this.#isMutual = isMutual;
  }

  /** The authority's certificate. */
  get ca(): string {
    return this.#keys!.authority.cert;
  }

  /** For a new server. */
  async options(): Promise<TlsOptions> {
    const SNICallback = (name: string, done: (error: Error | null, context?: SecureContext) => void): void =>
      void this.#contextOf(name).then(
        (context) => done(null, context),
        (error: Error) => (
          this.#platform.log.error('No certificate could be found for a host', { error }),
          done(error)
        ),
      );
    return { ...(await this.#renew()), SNICallback, requestCert: this.#isMutual };
  }

  /** Gives the way to stop. */
  keepRenewed(server: Server): () => void {
    const renew = (): void =>
      void this.#renew().then(
        (options) => server.setSecureContext(options),
        (error: unknown) => this.#platform.log.error('The certificate could not be renewed', { error }),
      );
    const renewals = setInterval(renew, RENEWAL_MS).unref();
    return () => clearInterval(renewals);
  }

  /** Starts afresh, and gives what serves a client that names no host. */
  async #renew(): Promise<SecureContextOptions> {
    this.#keys = await loadAuthority(this.#platform, this.#service, this.#names);
    this.#issued.clear();
    return this.#optionsOf(this.#operator ?? this.#keys.leaf);
  }

  /** Undefined leaves the host to what `#renew` gave. */
  async #contextOf(serverName: string): Promise<SecureContext | undefined> {
    const host = serverName.toLowerCase().replace(/\.$/, '');
    if (!HOST_NAME.test(host) || domainToASCII(host) !== host) return undefined;
    const given = await this.#site.certificateOf?.(host);
    if (given) {
      if (!this.#given.has(given)) this.#given.set(given, createSecureContext(this.#optionsOf(given)));
      return this.#given.get(given);
    }
    if (this.#operator || this.#names.includes(host)) return undefined;
    if (!this.#issued.has(host)) {
      if (this.#underWay >= MAX_UNDER_WAY) return undefined;
      this.#underWay++;
      if (this.#issued.size >= MAX_ISSUED) this.#issued.delete(this.#issued.keys().next().value!);
      const issuing = issueCertificate(this.#keys!.authority, [host]).finally(() => this.#underWay--);
      this.#issued.set(
        host,
        issuing.then((identity) => createSecureContext(this.#optionsOf(identity))),
      );
    }
    return this.#issued.get(host);
  }

  #optionsOf({ cert, key }: Identity): SecureContextOptions {
    const ca = this.#isMutual ? this.ca : undefined;
    return { cert, key, ca, ciphers: this.#site.ciphers?.join(':'), minVersion: 'TLSv1.2' };
  }
}
