import { describe } from 'vitest';
import { agreesWithModel } from '../devices/model/agreement.ts';
import { access } from '../devices/suites/access.ts';
import { downloadsInBrief } from '../devices/suites/downloads.ts';
import { flagsByJson, lookUps } from '../devices/suites/json.ts';
import { recordErrors } from '../devices/suites/record-errors.ts';
import { savedFiles } from '../devices/suites/saved-files.ts';
import { tacImport } from '../devices/suites/tac-lists.ts';
import { uploads } from '../devices/suites/uploads.ts';
import { Registry } from '../support/registry.ts';
import { devicesHome } from './homes.ts';

describe('on one hub', () => {
  const hub = Registry.shared(devicesHome);
  for (const suite of [uploads, recordErrors, savedFiles, flagsByJson, lookUps, access, tacImport]) suite(hub);
});

downloadsInBrief(devicesHome);
agreesWithModel(devicesHome, { seed: 3, days: 3, uploads: 5 });
