import { Component, RequestScope } from 'beanery';
import { HttpRequest } from 'beanery/web';
import { Refusal } from '../refusal';

/** Whoever the X-User header names. A gateway in front of the service must authenticate users and set it. */
@Component()
@RequestScope()
export class CurrentUser {
  readonly name: string;

  constructor(request: HttpRequest) {
    this.name = String(request.headers['x-user'] ?? '');
  }

  assertKnown(): void {
    if (/^[\w.@+'-]{1,254}$/.test(this.name)) return;
    throw new Refusal(401, 'The header X-User must hold one user name or email address.');
  }
}
