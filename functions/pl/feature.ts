import type { Operator, Settings } from '../../shared/porting/pl/reference.ts';
import type { CountryDefinition } from '../porting/definition.ts';

/** A part of the service with rows, routes and tasks of its own. */
export type Feature = Pick<CountryDefinition<Settings, Operator>, 'access' | 'routes' | 'tasks' | 'setup'>;
