import { api } from '../mx/suites/api.ts';
import { mexicanHome } from './homes.ts';

api(mexicanHome);
