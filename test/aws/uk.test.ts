import { alone } from '../support/alone.ts';
import { downloads } from '../uk/suites/downloads.ts';
import { notifications } from '../uk/suites/notifications.ts';
import { lookUps } from '../uk/suites/records.ts';
import { convergence } from '../uk/suites/replicas.ts';
import { awsHome } from './aws-home.ts';

const home = alone(awsHome, 'uk');

for (const suite of [downloads, notifications, lookUps]) suite(home);
convergence(home, 6);
