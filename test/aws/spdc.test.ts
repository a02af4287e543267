import { everySuite } from '../spdc/acceptance/suites.ts';
import { sharedStage } from '../spdc/support/stage.ts';
import { awsHome } from './aws-home.ts';

everySuite(sharedStage(awsHome, { brief: true }));
