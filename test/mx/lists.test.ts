import { mexicoAlone } from './home.ts';
import { lists } from './suites/lists.ts';
import { publicStatus } from './suites/status.ts';

lists(mexicoAlone);
publicStatus(mexicoAlone);
