import { childOf } from '../../../shared/platform/xml/read-xml.ts';
import { isKnownCipher, nafIdOf, nafKeyOf, type Bootstrapped } from '../../../shared/spdc/aka/gba.ts';
import {
  authorised,
  authorisedBySim,
  challengeIn,
  checkServerProof,
  introduced,
  isAka,
  type AuthorisedRequest,
  type Challenge,
} from './authorization.ts';
import { homeDomainOf, impiOf, type Device } from './device.ts';
import { HandsetError } from './handset-error.ts';
import type { Network, Request } from './network.ts';
import type { Sim } from './sim.ts';
import { rootOf } from './xml.ts';

/** A bootstrapped security association. One serves every configuration server. */
export interface Association extends Bootstrapped {
  readonly btid: string;
}

/** The first, and one more after a resynchronisation. */
const MAX_CHALLENGES = 2;

function btidIn(xml: string): string {
  const btid = childOf(rootOf(xml, 'BootstrappingInfo'), 'btid')?.text.trim();
  if (!btid) throw new HandsetError("The BSF's answer has no B-TID.");
  return btid;
}

/** The Ub interface (TS 24.109, 4). */
export async function bootstrap(network: Network, url: URL, device: Device, sim: Sim): Promise<Association> {
  const impi = impiOf(device);
  const plain: Request = { method: 'GET', url };
  let answer = await network.send(
    introduced(plain, { username: impi, realm: homeDomainOf(device), uri: url.pathname }),
  );
  for (let count = 0; count < MAX_CHALLENGES; count++) {
    const challenge = challengeIn(answer);
    if (!challenge || !isAka(challenge)) break;
    const { request, vector } = authorisedBySim(plain, challenge, impi, sim);
    answer = await network.send(request);
    checkServerProof(request, answer);
    if (vector && answer.status === 200) return { ...vector, impi, btid: btidIn(answer.text) };
  }
  throw new HandsetError(`The BSF did not bootstrap the SIM: it answered ${answer.status}.`, answer.status);
}

/** The Ua interface (TS 24.109, 5). The key is for one host and one cipher suite. */
export function authorisedByGba(
  request: Request,
  challenge: Challenge,
  association: Association,
  cipher = '',
): AuthorisedRequest {
  const { hostname } = request.url;
  if (challenge.realm.toLowerCase() !== `3gpp-bootstrapping@${hostname}`) {
    throw new HandsetError(`The realm ${challenge.realm} does not name ${hostname}, which sent it.`);
  }
  if (!isKnownCipher(cipher)) throw new HandsetError(`The handset has no GBA key for the cipher suite ${cipher}.`);
  const password = Buffer.from(nafKeyOf(association, nafIdOf(hostname, cipher)).toString('base64'));
  return authorised(request, challenge, { username: association.btid, password });
}
