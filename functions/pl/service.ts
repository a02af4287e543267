import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import type { Service } from '../../shared/platform/manifest.ts';
import { ABSENT } from '../../shared/platform/store/store.ts';
import { checkTls } from '../../shared/platform/tls/check-tls.ts';
import { E16_REASONS, GROUNDS } from '../../shared/porting/pl/codes.ts';
import { roundsFor } from '../../shared/porting/pl/delivery/lines.ts';
import { departureOf } from '../../shared/porting/pl/departures.ts';
import { readJson } from '../../shared/porting/pl/intake.ts';
import { PolishSite } from '../../shared/porting/pl/packages/site.ts';
import { draftOf } from '../../shared/porting/pl/presentation/draft.ts';
import { polishPresentation } from '../../shared/porting/pl/presentation/presentation.ts';
import { flows, profile } from '../../shared/porting/pl/profile.ts';
import { BLOCK_LIST } from '../../shared/porting/pl/ranges/blocks.ts';
import { EXCHANGE_CODES, X02_REASONS } from '../../shared/porting/pl/ranges/codes.ts';
import { draftOfSharing } from '../../shared/porting/pl/ranges/presentation.ts';
import { OPERATOR_FIELDS, settingsSchema, type Operator, type Settings } from '../../shared/porting/pl/reference.ts';
import { isExx } from '../../shared/porting/pl/rules/case.ts';
import { ids, PL, PLI_CBD, WARSAW } from '../../shared/porting/pl/service.ts';
import { historyOf, lookUp, portedIn } from '../../shared/porting/pl/serving.ts';
import { readContent } from '../../shared/porting/pl/wire/content.ts';
import { type InboundType } from '../../shared/porting/pl/wire/messages.ts';
import { schemaOf } from '../../shared/porting/pl/wire/schema.ts';
import type { CountryDefinition } from '../porting/definition.ts';
import { deciding } from '../porting/grants.ts';
import { countryService } from '../porting/service.ts';
import { cases, particularsOf } from './cases.ts';
import { certificates } from './certificates.ts';
import { incidents, packages } from './packages.ts';
import { ranges } from './ranges.ts';
import { snapshots } from './snapshots.ts';

const entry = 'functions/pl/service.ts';
const FEATURES = [cases, certificates, packages, ranges, snapshots];
const REASONS: Record<string, { code: string; es: string; en: string }> = { ...E16_REASONS, ...EXCHANGE_CODES };

const TITLES: Readonly<Record<InboundType | 'X01' | 'X02', string>> = {
  E03: 'Port request',
  E06: 'The port is possible',
  E12: 'Order to port',
  E13: 'Release of the number',
  E14: 'Return of a number',
  E17: "The donor's cancellation",
  E18: "The recipient's withdrawal",
  E23: 'Change of routing',
  E41: 'Answer about a return',
  X01: 'Sharing of ranges',
  X02: 'Answer to a sharing',
};

const definition: CountryDefinition<Settings, Operator> = {
  entry,
  service: PL,
  zone: WARSAW,
  flows,
  ids,
  profile,
  settings: settingsSchema,
  hubCode: () => PLI_CBD,
  participants: {
    kinds: ['operator'],
    fields: OPERATOR_FIELDS,
    confidential: ['sites', 'fixedSites', 'rangeSites', 'ca'],
    check: ({ ca }) => checkTls('ca', { ca }),
    // Its sites may have been put right, or taken away.
    followUp: ({ code, status = 'connected' }, now) =>
      [...roundsFor(code), ...(status === 'connected' ? [] : [departureOf(code, now, randomUUID())])].map((write) => ({
        ...write,
        expect: ABSENT,
      })),
  },
  blocks: BLOCK_LIST,
  messages: {
    types: Object.fromEntries(
      Object.entries(TITLES).map(([type, title]) => [type, { title, body: schemaOf(type as keyof typeof TITLES) }]),
    ),
    read: readJson,
    show: (body) => ({ text: body, fields: { ...readContent(body).fields } }),
    explain({ reason, detail }) {
      const { code, en } = REASONS[reason]!;
      return { code, detail: detail ? `${en} ${detail}` : en };
    },
    reasons: REASONS,
    rejections: { ...GROUNDS.E17, ...GROUNDS.E18, ...X02_REASONS },
  },
  numbers: {
    fields: {
      servicesOperator: z.string().optional(),
      networkOperator: z.string().optional(),
      holder: z.string().optional().meta({ description: 'Who has the retail right to its range' }),
    },
    lookUp,
    history: historyOf,
    portedIn,
  },
  particulars: particularsOf,
  hasNoFiles: true,
  presentation: polishPresentation,
  draft: (type, { current, ...request }) =>
    type === 'X01' || type === 'X02'
      ? draftOfSharing(type, { current, ...request })
      : draftOf(type as InboundType, { current: current && isExx(current) ? current : undefined, ...request }),
  gauges: [incidents],
  access: joinAccess(...FEATURES.map(({ access = {} }) => access)),
  routes: FEATURES.flatMap(({ routes = [] }) => routes),
  tasks: (platform, engine) => FEATURES.flatMap(({ tasks }) => tasks?.(platform, engine) ?? []),
  async setup(platform) {
    for (const { setup } of FEATURES) await setup?.(platform);
  },
};

export default {
  ...countryService(definition),
  mutualSite: { entry, access: deciding(definition), open: async (platform) => new PolishSite(platform) },
} satisfies Service;
