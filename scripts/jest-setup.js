// Node 20 defines these in its main realm only, and jest runs each test file in a realm of its own.
Symbol.dispose ??= Symbol.for('nodejs.dispose');
Symbol.asyncDispose ??= Symbol.for('nodejs.asyncDispose');
