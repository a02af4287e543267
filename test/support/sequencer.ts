import { BaseSequencer, type TestSpecification } from 'vitest/node';

/**
 * Runs the files in the order of their names, and so in the same order on every machine. A service's files then follow
 * one another, and on the AWS home they find its functions warm.
 */
export class Sequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const placeOf = ({ project, moduleId }: TestSpecification) => `${project.name} ${moduleId}`;
    return files.toSorted((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1));
  }
}
