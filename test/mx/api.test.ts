import { mexicoAlone } from './home.ts';
import { api } from './suites/api.ts';

api(mexicoAlone);
