import { embeddedHome } from '../support/embedded-home.ts';
import { companyPortByClicks } from './suites/company-port.ts';

companyPortByClicks(embeddedHome);
