import { ConfigurationProperties } from 'beanery';
import { z } from 'zod';

@ConfigurationProperties('server', z.object({ host: z.string().min(1), port: z.int().min(0).max(65_535) }))
export class ServerSettings {
  host!: string;
  port!: number;
}
