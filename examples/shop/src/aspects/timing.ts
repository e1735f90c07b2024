import { Around, Aspect, type ProceedingJoinPoint } from 'beanery';

@Aspect()
export class Timing {
  @Around('execution(async * orders..*(..))')
  async time(call: ProceedingJoinPoint): Promise<unknown> {
    const start = performance.now();
    try {
      return await call.proceed();
    } finally {
      console.log(`timing: ${call.beanName}.${call.method.name} took ${(performance.now() - start).toFixed(1)} ms`);
    }
  }
}
