import { describe } from 'vitest';
import type { Stage } from '../support/stage.ts';
import { authenticity } from './suites/authenticity.ts';
import { caps } from './suites/caps.ts';
import { cellular } from './suites/cellular.ts';
import { devices } from './suites/devices.ts';
import { documents } from './suites/documents.ts';
import { oidc } from './suites/oidc.ts';
import { operators } from './suites/operators.ts';
import { passwords } from './suites/passwords.ts';
import { plugIns } from './suites/plug-ins.ts';
import { realClients } from './suites/real-clients.ts';
import { servers } from './suites/servers.ts';
import { eapAka, gba } from './suites/sims.ts';
import { smpp } from './suites/smpp.ts';
import { tokens } from './suites/tokens.ts';

const SUITES = {
  'on a cellular bearer': cellular,
  'SMS passwords': passwords,
  tokens,
  'additional devices': devices,
  documents,
  'EAP-AKA': eapAka,
  GBA: gba,
  "the hub's own authorisation endpoint": oidc,
  'client authenticity': authenticity,
  "the operator's own systems": plugIns,
  'over SMPP': smpp,
  'for operators': operators,
  'servers and tenants': servers,
  'real clients': realClients,
  'under parallel requests': caps,
};

/** The suites that have something to show in every home. */
export function everySuite(stage: Stage, leftOut: (keyof typeof SUITES)[] = []) {
  for (const [name, suite] of Object.entries(SUITES))
    if (!leftOut.some((one) => one === name)) describe(name, () => suite(stage));
}
