import type { ConfigRequest } from './config-request.ts';
import { only, type Parameters } from './parameters.ts';
import { forbidden, malformed, Refusal } from './reply.ts';

const FIRST_NEGOTIATED = 4;

/** Section 5.2. Versions are compared as numbers. */
export function demandVersion(version: string | undefined, supported: readonly string[]): void {
  if (version === undefined) return;
  if (!/^\d{1,4}(\.\d{1,4})?$/.test(version)) throw malformed('provisioning_version must be a version, such as 5.0.');
  if (supported.some((one) => Number(one) === Number(version))) return;
  const why = `The client speaks version ${version}, and the server ${supported.join(', ')}.`;
  throw Number(version) >= FIRST_NEGOTIATED ? new Refusal(406, why) : forbidden(why);
}

/** Tables 1, 9, 12 and 14. */
const LENGTHS = Object.entries({
  provisioning_version: 4,
  terminal_vendor: 4,
  terminal_model: 10,
  terminal_sw_version: 20,
  config_client_vendor: 4,
  config_client_version: 20,
  friendly_device_name: 30,
  sip_uri: 50,
  token: 24,
  otp: 8,
});
const OF_ALL = ['vers', 'provisioning_version', 'app'];
const OF_PRIMARY = ['terminal_vendor', 'terminal_model', 'terminal_sw_version'];

/** What the specification asks of a first request. Few real clients pass, so it is for testing one. */
export function demandStrictness(parameters: Parameters, { device, claims, bearer }: ConfigRequest): void {
  const isPrimary = device.type === undefined;
  const missing = [...OF_ALL, ...(isPrimary ? OF_PRIMARY : [])].find((name) => !parameters.get(name)?.length);
  if (missing) throw malformed(`${missing} is required.`);
  if (!parameters.has('token') && bearer === undefined) throw malformed('token is required, even if it is empty.');
  for (const [name, most] of LENGTHS) {
    if ([...(only(parameters, name) ?? '')].length > most)
      throw malformed(`${name} is longer than ${most} characters.`);
  }
  for (const name of ['imei', 'imsi']) {
    const digits = only(parameters, name);
    if (digits !== undefined && !/^\d{15}$/.test(digits)) throw malformed(`${name.toUpperCase()} must be 15 digits.`);
  }
  if (isPrimary && only(parameters, 'device_type')) throw malformed('device_type must be Tablet, PC or Other.');
  if (!isPrimary && !claims.msisdn && !claims.sipUri) throw malformed('msisdn or sip_uri is required.');
}
