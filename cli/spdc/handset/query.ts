import { digitsOf, eapIdOf, offers, type Device } from './device.ts';

/** What may change from one request to the next. */
export interface Attempt {
  readonly version: number;
  readonly token?: string;
  readonly provisioningVersion: string;
  readonly name?: string;
}

type Parameters = Record<string, string | number | readonly string[] | undefined>;

/** Tables 1, 9 and 24. */
const ofPrimary = (device: Device): Parameters => ({
  terminal_vendor: 'Prtc',
  terminal_model: 'Handset',
  terminal_sw_version: '1.0',
  IMEI: device.imei,
  IMSI: device.imsi,
  SMS_port: device.smsPort,
  EAP_ID: offers(device, 'eap') ? eapIdOf(device) : undefined,
});

/** Tables 12 and 14. */
const ofOther = ({ type, sipUri, issuedOtp }: Device, { token }: Attempt): Parameters => ({
  device_type: type,
  sip_uri: sipUri,
  OTP: issuedOtp !== undefined && token ? '' : issuedOtp,
});

export function queryOf(device: Device, attempt: Attempt): URLSearchParams {
  const own: Parameters = {
    vers: attempt.version,
    provisioning_version: attempt.provisioningVersion,
    ...(device.type ? ofOther(device, attempt) : ofPrimary(device)),
    msisdn: device.msisdn && `+${digitsOf(device.msisdn)}`,
    token: attempt.token ?? '',
    friendly_device_name: attempt.name,
    app: device.apps,
    client_authenticity_support: device.authenticityKey === undefined ? undefined : 'hmac',
  };
  const given = device.parameters ?? [];
  const kept = Object.entries(own)
    .filter(([name]) => !given.some(([other]) => other === name))
    .flatMap(([name, values]) => [values ?? []].flat().map((value): [string, string] => [name, String(value)]));
  return new URLSearchParams([...kept, ...given]);
}
