import { joinAccess } from '../../shared/platform/access.ts';
import { attachmentFolder } from '../../shared/platform/attachments.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { ENGINE_ACCESS } from '../../shared/porting/mx/profile.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { DRAWN_AREA, StandIn } from '../../shared/porting/mx/simulators/stand-in.ts';
import { messageFunctions } from './messages.ts';

const handlers = messageFunctions.map(({ message }) => message);

export const STAND_IN_ACCESS = joinAccess(
  ENGINE_ACCESS,
  { writes: [DRAWN_AREA], writesFiles: [attachmentFolder(MX)] },
  ...handlers.map(({ access = {} }) => access),
);

export const standInOf = (platform: Platform): StandIn => new StandIn(platform, handlers);
