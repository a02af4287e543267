import { everySuite } from '../spdc/acceptance/suites.ts';
import { sharedStage } from '../spdc/support/stage.ts';
import { spdcHome } from './homes.ts';

everySuite(sharedStage(spdcHome, { brief: true }));
