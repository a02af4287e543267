import { AT, CODE, readPacket, SUBTYPE, writePacket } from '../../../shared/spdc/aka/eap-packet.ts';
import { authKeyOf, isMacRight, resAttribute, signedPacket } from '../../../shared/spdc/aka/eap.ts';
import { HandsetError } from './handset-error.ts';
import type { Sim } from './sim.ts';

export const EAP_TYPE = 'application/vnd.gsma.eap-relay.v1.0+json';
const PROPERTY = 'eap-relay-packet';
const RAND_BYTES = 16;

export function packetIn(json: string): Buffer {
  try {
    return Buffer.from((JSON.parse(json) as { [PROPERTY]: string })[PROPERTY], 'base64');
  } catch {
    throw new HandsetError(`The server's EAP challenge is not JSON with an ${PROPERTY}.`);
  }
}

function responseTo(bytes: Buffer, identity: string, sim: Sim): Buffer {
  const packet = readPacket(bytes);
  if ('flaw' in packet) throw new HandsetError(`The server's EAP packet ${packet.flaw}.`);
  const [rand, autn] = [AT.rand, AT.autn].map((type) => packet.attributes.get(type)?.subarray(2));
  if (packet.code !== CODE.request || packet.subtype !== SUBTYPE.challenge || rand?.length !== RAND_BYTES || !autn) {
    throw new HandsetError("The server's EAP packet is no AKA challenge.");
  }
  const head = { code: CODE.response, id: packet.id };
  const answer = sim.authenticate(rand, autn);
  if ('auts' in answer) {
    const attributes = new Map([[AT.auts, answer.auts]]);
    return writePacket({ ...head, subtype: SUBTYPE.synchronizationFailure, attributes });
  }
  const kAut = authKeyOf(identity, answer);
  if (!isMacRight(bytes, kAut)) throw new HandsetError("The server's EAP challenge has the wrong AT_MAC.");
  const attributes = new Map([[AT.res, resAttribute(answer.xres)]]);
  return signedPacket({ ...head, subtype: SUBTYPE.challenge, attributes }, kAut);
}

/** The body that answers a relayed challenge (annex C): a RES, or a request to resynchronise. */
export const eapReply = (json: string, identity: string, sim: Sim): string =>
  JSON.stringify({ [PROPERTY]: responseTo(packetIn(json), identity, sim).toString('base64') });
