import { Around, Aspect, createAnnotation, Value, type ProceedingJoinPoint } from 'beanery';

export const Retried = createAnnotation('Retried');

@Aspect()
export class Retry {
  @Value('${shop.payment.attempts}') attempts!: number;

  @Around('@annotation(Retried)')
  async retry(call: ProceedingJoinPoint): Promise<unknown> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await call.proceed();
      } catch (error) {
        if (attempt >= this.attempts) throw error;
        console.log(`retry: ${call.beanName}.${call.method.name} failed (${(error as Error).message})`);
      }
    }
  }
}
