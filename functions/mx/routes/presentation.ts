import { draftOf } from '../../../shared/porting/mx/presentation/draft.ts';
import { FORMS, type SendableType } from '../../../shared/porting/mx/presentation/forms.ts';
import { mexicanPresentation } from '../../../shared/porting/mx/presentation/presentation.ts';
import type { MxCase } from '../../../shared/porting/mx/process.ts';
import { presentationRoutes } from '../../porting/routes/presentation.ts';
import { MEXICO } from '../country.ts';

export const mexicanPresentationRoutes = presentationRoutes(MEXICO, Object.keys(FORMS), {
  presentation: () => mexicanPresentation(['1001']),
  draft: (type, request) =>
    draftOf(type as SendableType, { ...request, current: request.current as MxCase | undefined }),
});
