import middy from '@middy/core';
import * as z from 'zod';
import { identify } from '../../../shared/platform/credentials.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { answerErrors, bearerOf, limitBody } from '../../../shared/platform/http/middleware.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { bodyOf, type HttpAnswer, type HttpEvent, type Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { SECOND, type Instant } from '../../../shared/platform/time/instant.ts';
import { decodeXml, xmlAnswer } from '../../../shared/platform/xml/soap.ts';
import { findProvider, type Provider } from '../../../shared/porting/uk/providers.ts';
import { UK } from '../../../shared/porting/uk/service.ts';
import {
  demandAllowed,
  inlineAnswer,
  linkToAnswer,
  takeRequest,
  transactionKey,
  type Transaction,
} from '../../../shared/porting/uk/transactions.ts';
import { wsdlOf, xsdOf } from '../../../shared/porting/uk/wire/contracts.ts';
import { DOWNLOAD_PATH, readDownloadRequest } from '../../../shared/porting/uk/wire/download-request.ts';
import { fault, faultAnswer, readOrRefuse } from '../../../shared/porting/uk/wire/faults.ts';
import { DOWNLOAD_NAMESPACE, ID } from '../../../shared/porting/uk/wire/values.ts';
import { party } from '../../porting/routes/audience.ts';

// Room for a request that lists all 9,000 Sections, so that it is told of the limit on those.
const MAX_REQUEST_BYTES = 1024 * 1024;
// A wait ends this far short of the route's own limit, and so of the 30 seconds after which many clients give up.
const MARGIN_MS = 9 * SECOND;

const refuse = (problem: Problem): HttpAnswer => faultAnswer(DOWNLOAD_NAMESPACE, problem);

/** SOAP toolkits have HTTP Basic built in, so the secret may come that way too. */
async function providerOf(platform: Platform, event: HttpEvent): Promise<Provider> {
  const basic = /^Basic +(\S+) *$/i.exec(event.headers.authorization ?? '')?.[1] ?? '';
  const [, user, secret = bearerOf(event)] = /^(.*?):(.*)$/.exec(Buffer.from(basic, 'base64').toString()) ?? [];
  const caller = secret === undefined ? undefined : await identify(platform, secret, UK);
  const isProvider = caller?.role === 'party' && caller.service === UK && caller.id === (user ?? caller.id);
  const provider = isProvider && (await findProvider(platform.store, caller.id));
  if (provider) return provider;
  throw new Problem(401, "Send a provider's secret as a bearer token, or by HTTP Basic with its code as the user.");
}

const soapRoute = (
  key: string,
  summary: string,
  answer: (platform: Platform, provider: Provider, event: HttpEvent, until: Instant) => Promise<HttpAnswer>,
): Route => ({
  key,
  summary,
  who: party(UK),
  answer: 'text/xml',
  unlisted: true,
  refuse,
  handler: (platform) =>
    middy<HttpEvent, HttpAnswer>({ timeoutEarlyInMillis: 0 })
      .use(answerErrors(platform.log, refuse))
      .use(limitBody(MAX_REQUEST_BYTES))
      .handler(async (event, context) => {
        const until = Date.now() + context.getRemainingTimeInMillis() - MARGIN_MS;
        return answer(platform, await providerOf(platform, event), event, until);
      }),
});

/** To the answer's file, or while that is being written to a route that waits for it again. */
async function seeOther(platform: Platform, transaction: Transaction, until: Instant): Promise<HttpAnswer> {
  // Some clients take a second redirect to one address for a loop.
  const waiting = `/uk/downloads/${transaction.plan.id}?asked=${Date.now()}`;
  const location = (await linkToAnswer(platform, transaction, until)) ?? waiting;
  return { statusCode: 303, headers: { location, 'cache-control': 'no-store' } };
}

const download = soapRoute(`POST /uk${DOWNLOAD_PATH}`, 'SOAP Download', async (platform, provider, event, until) => {
  const request = readOrRefuse(() => readDownloadRequest(decodeXml(bodyOf(event), event.headers['content-type'])));
  const transaction = await takeRequest(platform, provider, request);
  const xml = await inlineAnswer(platform, transaction);
  return xml === undefined ? seeOther(platform, transaction, until) : xmlAnswer(xml);
});

const awaitDownload = soapRoute(
  'GET /uk/downloads/{id}',
  'Waits for a large answer',
  async (platform, provider, { pathParameters: { id = '' } = {} }, until) => {
    const row = ID.test(id) && id.startsWith(`${provider.code}-`) && (await platform.store.get(transactionKey(id)));
    if (!row) throw fault('SVC0002', 'You made no request with this ID in the last day.', 'ID');
    demandAllowed(provider, row.data.plan.sections);
    return seeOther(platform, row.data, until);
  },
);

const downloadWsdl = ({ headers }: HttpEvent): string =>
  wsdlOf('Download', `${headers['x-forwarded-proto'] === 'http' ? 'http' : 'https'}://${headers.host}/${UK}`);

const CONTRACTS = {
  'download.wsdl': downloadWsdl,
  // Each provider serves this one, at an address of its own.
  'notify.wsdl': () => wsdlOf('Notify', 'http://localhost'),
  'download.xsd': () => xsdOf('Download'),
  'notify.xsd': () => xsdOf('Notify'),
};

const wsdl = jsonRoute(
  { key: `GET /uk${DOWNLOAD_PATH}`, summary: 'The WSDL of the download service', who: 'anyone', answer: 'text/xml' },
  () =>
    async ({ event }) =>
      new Answer(xmlAnswer(downloadWsdl(event))),
);

const contract = jsonRoute(
  {
    key: 'GET /uk/schemas/{name}',
    summary: 'The repaired WSDLs of ND1024, and their schemas alone',
    who: 'anyone',
    params: z.object({ name: z.enum(Object.keys(CONTRACTS) as (keyof typeof CONTRACTS)[]) }),
    answer: 'text/xml',
  },
  () =>
    async ({ params, event }) =>
      new Answer(xmlAnswer(CONTRACTS[params.name](event))),
);

export const soapRoutes = [download, awaitDownload, wsdl, contract];
