import { Service } from 'beanery';

@Service()
export class Checkout {}
