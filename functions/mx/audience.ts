import { MX } from '../../shared/porting/mx/service.ts';
import { party, partyOrAdmin } from '../porting/routes/audience.ts';

export const PARTY = party(MX);
export const PARTY_OR_ADMIN = partyOrAdmin(MX);
