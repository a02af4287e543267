import { describe } from 'vitest';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { Registry } from '../support/registry.ts';
import { agreesWithModel } from './model/agreement.ts';
import { access } from './suites/access.ts';
import { ageing } from './suites/ageing.ts';
import { commands } from './suites/commands.ts';
import { downloadScenarios, downloadsInBrief } from './suites/downloads.ts';
import { fatalErrors } from './suites/fatal-errors.ts';
import { flagsByJson, lookUps } from './suites/json.ts';
import { reasons } from './suites/reasons.ts';
import { recordErrors } from './suites/record-errors.ts';
import { savedFiles } from './suites/saved-files.ts';
import { tacImport, tacLists } from './suites/tac-lists.ts';
import { uploads } from './suites/uploads.ts';

const home = alone(embeddedHome, 'devices');

describe('on one hub', () => {
  const hub = Registry.shared(home);
  for (const suite of [uploads, fatalErrors, recordErrors, reasons, savedFiles]) suite(hub);
  for (const suite of [flagsByJson, lookUps, access, tacImport, commands]) suite(hub);
});

for (const suite of [downloadsInBrief, downloadScenarios, ageing, tacLists]) suite(home);

// DEVICE_SEEDS=1,2,3 tries others.
for (const seed of (process.env.DEVICE_SEEDS ?? '18').split(',').map(Number))
  agreesWithModel(home, { seed, days: 5, uploads: 12 });
