import { drafts } from '../mx/suites/drafts.ts';
import { mexicanHome } from './homes.ts';

drafts(mexicanHome);
