import { embeddedHome } from '../support/embedded-home.ts';
import { lists } from './suites/lists.ts';
import { publicStatus } from './suites/status.ts';

lists(embeddedHome);
publicStatus(embeddedHome);
