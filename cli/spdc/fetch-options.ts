import { InvalidArgumentError, Option, type Command } from 'commander';
import { AKA_METHODS, DEVICE_TYPES, type Device } from './handset/device.ts';

export interface FetchOptions extends Pick<Device, 'imsi' | 'imei' | 'msisdn' | 'sipUri' | 'aka' | 'smsPort'> {
  readonly data?: string;
  readonly url?: string;
  readonly ca?: string;
  readonly host?: string;
  readonly alias?: string[];
  readonly cellular?: boolean;
  readonly plainUrl?: string;
  readonly gatewayHeader?: [string, string][];
  readonly bsfUrl?: string;
  readonly mncDigits?: '2' | '3';
  readonly deviceType?: Device['type'];
  readonly name?: string[];
  readonly app?: string[];
  readonly language?: string;
  readonly provisioningVersion: string;
  readonly param?: [string, string][];
  readonly gzip: boolean;
  readonly k?: Buffer;
  readonly opc?: Buffer;
  readonly op?: Buffer;
  readonly sqn?: number;
  readonly otp?: string;
  readonly issuedOtp?: string;
  readonly inbox?: string;
  readonly authenticityKey?: string;
  readonly state?: string;
  readonly wait: number;
  readonly additional: boolean;
  readonly json?: boolean;
}

type Parser<T> = (text: string) => T;

const matching =
  (pattern: RegExp, what: string): Parser<string> =>
  (text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(`It must be ${what}.`);
    return text;
  };

const upTo =
  (most: number): Parser<number> =>
  (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most) throw new InvalidArgumentError(`It must be from 0 to ${most}.`);
    return Number(text);
  };

const address =
  (scheme: string): Parser<string> =>
  (text) => {
    if (URL.parse(text)?.protocol !== `${scheme}:`) throw new InvalidArgumentError(`It must be an ${scheme}:// URL.`);
    return text;
  };

const repeated =
  <T>(parse: Parser<T>) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];

const pair =
  (pattern: RegExp, what: string): Parser<[string, string]> =>
  (text) => {
    const [, name = '', value = ''] = pattern.exec(matching(pattern, what)(text)) ?? [];
    return [name, value];
  };

const key: Parser<Buffer> = (text) => Buffer.from(matching(/^[\da-f]{32}$/i, '32 hexadecimal digits')(text), 'hex');
const telephone = matching(/^\+?\d{1,15}$/, 'an international number, such as +447700900001');
const hostName = matching(/^[a-z\d][a-z\d.-]*$/i, 'a host name, without a port');
const header = pair(/^([\w-]+): *([ -~]*)$/, 'NAME: VALUE');

const addServerOptions = (command: Command): Command =>
  command
    .optionsGroup('The server:')
    .option('--data <DIR>', "a running hub's data directory")
    .option('--url <URL>', "any configuration server's HTTPS address", address('https'))
    .option('--ca <FILE>', "trust this certificate, in PEM, and not the system's")
    .option('--host <NAME>', 'call it by this name, in Host and SNI', hostName)
    .option('--alias <NAME>', 'another name to find at the same address; repeatable', repeated(hostName))
    .option('--cellular', 'start with the plain HTTP request')
    .addOption(
      new Option('--plain-url <URL>', 'where that request goes').argParser(address('http')).implies({ cellular: true }),
    )
    .addOption(
      new Option('--gateway-header <HEADER>', "add 'NAME: VALUE' to it, as a packet gateway does; repeatable")
        .argParser(repeated(header))
        .implies({ cellular: true }),
    )
    .option('--bsf-url <URL>', "GBA's bootstrapping server (default: /bsf on the same server)", address('https'));

const addDeviceOptions = (command: Command): Command =>
  command
    .optionsGroup('The device:')
    .option('--imsi <DIGITS>', "the SIM's identity", matching(/^\d{6,15}$/, 'from 6 to 15 digits'))
    .addOption(
      new Option('--mnc-digits <N>', "the length of the IMSI's network code (default: by its country)").choices([
        '2',
        '3',
      ]),
    )
    .option('--msisdn <NUMBER>', "the subscriber's number", telephone)
    .option('--sip-uri <URI>', 'for a device that is not the primary, in place of the number')
    .option('--imei <DIGITS>', "the handset's identity")
    .addOption(new Option('--device-type <TYPE>', 'be a device that is not the primary').choices(DEVICE_TYPES))
    .option('--name <NAME>', 'its friendly name; repeat it for others to try if that is taken', repeated(String))
    .option('--app <ID>', 'an application whose settings it wants; repeatable', repeated(String))
    .option('--language <TAGS>', 'its Accept-Language', matching(/^[ -~]+$/, 'language tags, such as pt-BR'))
    .option('--provisioning-version <V>', 'the protocol version to try first', '5.0')
    .option(
      '--param <NAME=VALUE>',
      'add or replace a parameter; repeatable',
      repeated(pair(/^([^=]+)=(.*)$/, 'NAME=VALUE')),
    )
    .option('--no-gzip', 'do not offer gzip');

const addProofOptions = (command: Command): Command =>
  command
    .optionsGroup('Its proof:')
    .option('--k <HEX>', "the SIM's key", key)
    .option('--opc <HEX>', "the SIM's OPc", key)
    .addOption(new Option('--op <HEX>', "the operator's OP, in place of OPc").argParser(key).conflicts('opc'))
    .option('--sqn <N>', 'the highest sequence number that the SIM has seen', upTo(2 ** 48 - 1))
    .addOption(new Option('--aka <METHOD...>', 'how it offers to prove the SIM (default: eap)').choices(AKA_METHODS))
    .option('--sms-port <N>', 'where it listens for a password; 0 asks for a visible SMS', upTo(65535))
    .option('--otp <CODE>', "the password to give (default: from a sandbox's inbox, or else ask)")
    .option('--inbox <NUMBER>', 'whose inbox to read (default: that of --msisdn)', telephone)
    .option('--issued-otp <CODE>', 'enrol with an identity of its own, by this password')
    .option('--authenticity-key <KEY>', 'offer to prove the client by hmac, with this shared key');

export const addFetchOptions = (command: Command): Command =>
  addProofOptions(addDeviceOptions(addServerOptions(command)))
    .optionsGroup('The run:')
    .option('--state <FILE>', 'keep versions, tokens and the sequence number here between runs')
    .option('--wait <SECONDS>', 'how long to wait in all for a busy server', upTo(86_400), 10)
    .option('--no-additional', 'do not ask the additional servers that the document names')
    .option('--json', 'print what each server gave as JSON');
