/** Has no decorator: resources/beans.xml makes it a bean. */
export class Mailer {
  port = 25;
  copyTo: string[] = [];

  constructor(private readonly host: string) {}

  async connect(): Promise<void> {
    await new Promise(setImmediate);
    console.log(`mail: connected to ${this.host}:${this.port}`);
  }

  send(to: string, text: string): void {
    console.log(`mail: to ${[to, ...this.copyTo].join(', ')}: ${text}`);
  }

  disconnect(): void {
    console.log('mail: disconnected');
  }
}
