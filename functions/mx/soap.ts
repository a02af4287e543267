import middy from '@middy/core';
import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { identify } from '../../shared/platform/credentials.ts';
import { Answer, jsonRoute } from '../../shared/platform/http/json-route.ts';
import { answerErrors, type Middleware } from '../../shared/platform/http/middleware.ts';
import { Problem, shorten } from '../../shared/platform/http/problem.ts';
import { bodyOf, type HttpAnswer, type HttpEvent, type Route } from '../../shared/platform/http/route.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { isMultipart, readMultipart } from '../../shared/platform/xml/multipart.ts';
import { readXml, XmlError } from '../../shared/platform/xml/read-xml.ts';
import { decodeXml, soapFault, xmlAnswer } from '../../shared/platform/xml/soap.ts';
import { Intake, type MessageHandler } from '../../shared/porting/mx/intake.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import type { Enclosure } from '../../shared/porting/mx/wire/attached.ts';
import { draftOfXml, maskXml, MAX_MESSAGE_BYTES, messagesXsd } from '../../shared/porting/mx/wire/document.ts';
import { readSoapCall, SOAP_PATH, SUCCESS, wsdlFor, type SoapCall } from '../../shared/porting/mx/wire/soap-call.ts';
import { PARTY } from './audience.ts';
import { messageFunctions } from './messages.ts';

type Parsed = { call: SoapCall; enclosures: Enclosure[] };

const handlers = new Map<unknown, MessageHandler>(messageFunctions.map(({ message }) => [message.type, message]));

function unknownMessage(type: unknown, status: number): never {
  const known = [...handlers.keys()].join(', ');
  throw new Problem(status, `MessageID ${shorten(String(type))} is not one that the hub takes. It takes ${known}.`);
}

async function reading<T>(what: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof XmlError ? new Problem(400, `${what} cannot be read. ${error.message}`) : error;
  }
}

/** Attachments are the parts after the envelope. */
const parseCall = (): Middleware<Parsed> => ({
  before: ({ event }) =>
    reading('The SOAP request', async () => {
      const contentType = event.headers['content-type'] ?? '';
      const [envelope, ...enclosures] = isMultipart(contentType)
        ? await readMultipart(bodyOf(event), contentType)
        : [{ contentType, content: bodyOf(event), names: [] }];
      const { content } = envelope!;
      if (content.length > MAX_MESSAGE_BYTES)
        throw new Problem(413, `The envelope has ${content.length} bytes, and may have ${MAX_MESSAGE_BYTES}.`);
      Object.assign(event, { call: readSoapCall(decodeXml(content, envelope!.contentType)), enclosures });
    }),
});

const authenticateCall = (platform: Platform): Middleware<Parsed> => ({
  async before({ event: { call } }) {
    const caller = await identify(platform, Buffer.from(call.password, 'base64').toString().trim());
    if (caller?.role === 'party' && caller.service === MX && caller.id === call.userId) return;
    throw new Problem(
      401,
      "The credentials are not valid. userId is the participant's code, and password its secret in Base64.",
    );
  },
});

const processMessage: Route = {
  key: `POST ${SOAP_PATH}`,
  summary: 'SOAP processNPCMsg',
  who: PARTY,
  answer: 'text/xml',
  unlisted: true,
  refuse: soapFault,
  handler(platform) {
    const intake = new Intake(platform);
    return middy<HttpEvent & Parsed, HttpAnswer>({ timeoutEarlyInMillis: 0 })
      .use(answerErrors(platform.log, soapFault))
      .use(parseCall())
      .use(authenticateCall(platform))
      .handler(async ({ call: { userId: sender, xmlMsg: original }, enclosures }) => {
        try {
          const root = await reading('The message in xmlMsg', () => readXml(original));
          const draft = draftOfXml(root);
          await intake.take(handlers.get(draft.type) ?? unknownMessage(draft.type, 400), {
            sender,
            draft,
            original,
            enclosures,
            masked: maskXml(root),
            malformed: 'notify',
          });
          return xmlAnswer(SUCCESS);
        } catch (error) {
          await intake.recordUnreadable({ actor: sender }, original, error);
          throw error;
        }
      });
  },
};

const wsdl = jsonRoute(
  { key: `GET ${SOAP_PATH}`, summary: 'The WSDL of the SOAP entrance', who: 'anyone', answer: 'text/xml' },
  () =>
    async ({ event: { headers } }) =>
      new Answer(xmlAnswer(wsdlFor(`${headers['x-forwarded-proto'] === 'http' ? 'http' : 'https'}://${headers.host}`))),
);

const xsd = jsonRoute(
  { key: 'GET /mx/schemas/messages.xsd', summary: 'The XSD of every message', who: 'anyone', answer: 'text/xml' },
  () => async () => new Answer(xmlAnswer(messagesXsd())),
);

const otherMessage = jsonRoute(
  {
    key: 'POST /mx/messages/{MessageID}',
    summary: 'A message that has no route of its own',
    who: PARTY,
    params: z.object({ MessageID: z.string() }),
    answer: z.never(),
    unlisted: true,
  },
  () =>
    async ({ params }) =>
      unknownMessage(params.MessageID, 404),
);

export default {
  name: 'mx-soap',
  entry: 'functions/mx/soap.ts',
  trigger: 'routes',
  access: joinAccess(...messageFunctions.map(({ access }) => access)),
  routes: [processMessage, wsdl, xsd, otherMessage],
} satisfies RoutesFunction;
