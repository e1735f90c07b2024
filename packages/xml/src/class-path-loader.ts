import { isAbsolute } from 'node:path';
import { DefaultResourceLoader, type Resource } from '@beanery/context';

// Matches a scheme, a Windows drive or share, or a path from the calling file.
const SAYS_WHERE = /^(?:[a-z][a-z\d+.*-]*:|\\\\|\.\.?(?:[\\/]|$))/i;

/** Takes a plain path as Spring does, from the class path, unless only the file system has it. */
export class ClassPathFirstLoader extends DefaultResourceLoader {
  override getResource(location: string, callerFile?: string): Resource {
    return super.getResource(this.#spelledOut(location), callerFile);
  }

  override getResources(pattern: string, callerFile?: string): Resource[] {
    return super.getResources(this.#spelledOut(pattern), callerFile);
  }

  #spelledOut(location: string): string {
    if (SAYS_WHERE.test(location)) return location;
    const readings = [`classpath:${location}`, location];
    if (isAbsolute(location)) readings.reverse();
    return readings.find((reading) => super.getResources(reading).some((found) => found.exists())) ?? readings[0];
  }
}
