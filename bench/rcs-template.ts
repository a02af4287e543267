import { writeXml, type XmlValue } from '../shared/platform/xml/write-xml.ts';

interface Settings {
  readonly [name: string]: string | number | Settings;
}

const STORE = 'https://store.{{homeDomain}}';

// Made-up values, in the shape and at the size of an operator's settings for RCS messaging.
const RCS: Settings = {
  Name: 'RCS settings',
  IMS: {
    Private_User_Identity: '{{impi}}',
    Public_User_Identity_List: { Public_User_Identity: 'sip:{{msisdn}}@{{homeDomain}}' },
    Home_network_domain_name: '{{homeDomain}}',
    'LBO_P-CSCF_Address': { Address: '{{values.proxy|proxy.example.net}}', AddressType: 'FQDN' },
    Timer_T1: 2000,
    Timer_T2: 16_000,
    Timer_T4: 17_000,
    RegRetryBaseTime: 30,
    RegRetryMaxTime: 1800,
    APPAUTH: { AuthType: 'Digest', Realm: '{{homeDomain}}', UserName: '{{impi}}', UserPwd: '{{values.password}}' },
  },
  SERVICES: {
    SupportedRCSProfileVersions: 'UP_2.4',
    ChatAuth: 1,
    GroupChatAuth: 1,
    ftAuth: 1,
    standaloneMsgAuth: 1,
    geolocPushAuth: 1,
    composerAuth: 0,
    rcsIPVoiceCallAuth: 0,
    rcsIPVideoCallAuth: 0,
  },
  MESSAGING: {
    Chat: {
      max_adhoc_group_size: 100,
      'conf-fcty-uri': 'sip:conference@{{homeDomain}}',
      AutAccept: 1,
      AutAcceptGroupChat: 1,
      TimerIdle: 300,
      MaxSize: 8192,
      ChatRevokeTimer: 0,
    },
    StandaloneMsg: { MaxSize: 8192, SwitchoverSize: 1300, 'exploder-uri': 'sip:exploder@{{homeDomain}}' },
    FileTransfer: {
      ftWarnSize: 10_240,
      MaxSizeFileTr: 102_400,
      ftAutAccept: 1,
      ftHTTPCSURI: `${STORE}/upload`,
      ftHTTPDLURI: `${STORE}/download`,
      ftHTTPCSUser: '{{msisdnDigits}}',
      ftHTTPCSPwd: '{{values.password}}',
    },
    MessageStore: { MsgStoreUrl: `${STORE}/messages/{{msisdnDigits}}`, MsgStoreAuth: 0 },
  },
  CAPDISCOVERY: {
    defaultDisc: 0,
    capInfoExpiry: 86_400,
    nonRCScapInfoExpiry: 604_800,
    serviceAvailabilityInfoExpiry: 60,
  },
};

function characteristicOf(type: string, settings: Settings): XmlValue {
  const entries = Object.entries(settings);
  return {
    '@type': type,
    parm: entries.flatMap(([name, value]) =>
      typeof value === 'object' ? [] : { '@name': name, '@value': `${value}` },
    ),
    characteristic: entries.flatMap(([name, value]) =>
      typeof value === 'object' ? [characteristicOf(name, value)] : [],
    ),
  };
}

export const RCS_TEMPLATE = writeXml('characteristic', characteristicOf('APPLICATION', RCS));
