import { Component, Environment } from 'beanery';

@Component()
export class LineFormat {
  constructor(private readonly environment: Environment) {}

  format(text: string): string {
    return `[${this.environment.getProperty('audit.prefix')}] ${text}`;
  }
}
