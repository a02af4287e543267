import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { downloads } from './suites/downloads.ts';
import { notifications } from './suites/notifications.ts';
import { badRecords, lookUps } from './suites/records.ts';
import { convergence, recovery } from './suites/replicas.ts';

const home = alone(embeddedHome, 'uk');

for (const suite of [downloads, notifications, lookUps, badRecords, recovery]) suite(home);
convergence(home, 25);
