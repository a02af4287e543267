import { swedishTransports } from '../link/sweden-suite.ts';
import { swedishHome } from './homes.ts';

swedishTransports(swedishHome);
