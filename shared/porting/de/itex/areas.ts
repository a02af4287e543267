import type { Access } from '../../../platform/access.ts';
import { blobFolder } from '../../../platform/store/packed.ts';
import { dueArea } from '../../../platform/tasks/due-rows.ts';
import { DE } from '../service.ts';

export const DESK_AREA = `${DE}.itex`;
export const PROFILE_AREA = `${DE}.itex-profile`;
export const KEY_AREA = `${DE}.itex-key`;

/** Beside visiting homes and raising alarms. */
export const ITEX_WORKING: Access = {
  reads: [PROFILE_AREA, KEY_AREA],
  writes: [DESK_AREA, dueArea(DE)],
  writesFiles: [blobFolder(DE)],
  secrets: ['data-key'],
};
