import { portugalAlone } from './home.ts';
import { api } from './suites/api.ts';
import { cancellations } from './suites/cancellations.ts';
import { coherentRequests } from './suites/coherent.ts';
import { errors } from './suites/errors.ts';
import { ports } from './suites/ports.ts';

for (const suite of [ports, coherentRequests, cancellations, errors, api]) suite(portugalAlone);
