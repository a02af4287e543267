import type { Platform } from '../../../platform/platform.ts';
import type { Site, SiteAnswer, SiteRequest } from '../../../platform/site.ts';
import { XmlError } from '../../../platform/xml/read-xml.ts';
import { XML_CONTENT_TYPE } from '../../../platform/xml/soap.ts';
import { Desk } from '../../desk.ts';
import { liveCertificates } from '../certificates.ts';
import { PACKAGE_CODES } from '../codes.ts';
import { readJson } from '../intake.ts';
import { profile } from '../profile.ts';
import { EXCHANGE_CODES } from '../ranges/codes.ts';
import { loadReference, operatorOf, settingsSchema, type Reference } from '../reference.ts';
import { PL, WARSAW } from '../service.ts';
import { wsdlOf } from '../wire/contracts.ts';
import { writeResponse } from '../wire/responses.ts';
import { readCall, writeFault, writeReturn, type Call } from '../wire/soap.ts';
import { reject, type Caller } from './caller.ts';
import { exchangePackage } from './exchange-package.ts';
import { packageEntry } from './journal.ts';
import { putPackage } from './put-package.ts';

/** The hub's web service. The listener lets in only a client with a certificate from the hub's authority. */
export class PolishSite implements Site {
  // A thousand E03s with long names take 2 MB once they are escaped.
  readonly maxBodyBytes = 6 * 1024 * 1024;
  readonly #platform: Platform;
  readonly #desk: Desk<Reference>;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#desk = new Desk(platform, profile, readJson);
  }

  async answer(request: SiteRequest): Promise<SiteAnswer> {
    let call: Call | undefined;
    try {
      const caller = await this.#callerOf(request);
      const { settings } = caller.reference;
      if (request.method === 'GET') {
        const body = wsdlOf(`https://${request.authority}/`, settings);
        return { status: 200, headers: { 'content-type': XML_CONTENT_TYPE }, body };
      }
      if (request.method !== 'POST') return { status: 405, headers: { allow: 'GET, POST' } };
      call = readCall(request.body, request.headers['content-type']);
      if (call.operation === 'BroadcastPackage') return writeFault('Sender', 'Only the hub broadcasts.', call);
      return writeReturn(call, await this.#take(caller, call), settings);
    } catch (error) {
      if (error instanceof XmlError) return writeFault('Sender', `The request cannot be read. ${error.message}`, call);
      this.#platform.log.error('A package could not be taken', { country: PL, error });
      return failure(request, call);
    }
  }

  async #callerOf({ tls }: SiteRequest): Promise<Caller> {
    const platform = this.#platform;
    const { subject, serialNumber } = tls!.getPeerCertificate();
    const code = String(subject.CN);
    const [reference, certificates, now] = await Promise.all([
      loadReference(platform),
      liveCertificates(platform.store, code),
      platform.clock.now(),
    ]);
    const isCertified = certificates.some(({ serial }) => serial === serialNumber);
    return { code, operator: operatorOf(reference, code), certificates, isCertified, reference, now };
  }

  async #take(caller: Caller, call: Call): Promise<string> {
    const platform = this.#platform;
    const { response, xml, detail, outcome } =
      call.operation === 'PutPackage'
        ? await putPackage(platform, caller, call)
        : await exchangePackage(this.#desk, caller, call);
    // A certificate that is no longer in force may not fill an operator's journal.
    if (outcome === 'journalled' || !caller.isCertified) return xml;
    const verdict = outcome ?? (response.status === 'ACCEPT' ? 'accepted' : 'refused');
    await platform.store.write([
      await packageEntry(platform, caller.code, verdict, { direction: 'in', ...detail, ...response }),
    ]);
    return xml;
  }
}

/** The hub's own failure, in the specification's codes. The store may be what failed, so nothing is read for it. */
function failure({ body, headers }: SiteRequest, known: Call | undefined): SiteAnswer {
  const description = 'The hub could not take the package. Send it again.';
  try {
    const call = known ?? readCall(body, headers['content-type']);
    const xml =
      call.operation === 'PutPackage'
        ? writeResponse({ date: WARSAW.dayOf(Date.now()), number: 0 }, reject(PACKAGE_CODES.FAILURE, description))
        : writeResponse({ referenceId: '' }, reject(Number(EXCHANGE_CODES.X_UNAVAILABLE.code), description));
    return writeReturn(call, xml, settingsSchema.parse({}));
  } catch {
    return writeFault('Receiver', description);
  }
}
