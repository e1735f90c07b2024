import type { Resource } from '@beanery/context';
import { decodeText } from '@beanery/context/spi';
import { exceptionFor, problemsOf } from '@beanery/core/spi';
import { waitFor, type Procedure } from '@beanery/support';
import type { Element } from './element';
import { LIMITS } from './limits';
import { parseDocument } from './parser';
import { SourceText } from './places';

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/;
const DECLARATION_BYTES = 256;

/** Reads, decodes and parses a file. Only a URL needs waiting. */
export function* readDocument(resource: Resource, canWait: boolean): Procedure<Element> {
  const limits = { maxBytes: LIMITS.fileBytes };
  const name = resource.getDescription();
  const isRemote = canWait && resource.getFile() === undefined;
  const bytes = isRemote ? yield* waitFor(resource.readBytesAsync(limits), name) : resource.readBytes(limits);
  return parseDocument(new SourceText(name, decode(bytes, name)));
}

function decode(bytes: Buffer, name: string): string {
  const declared = DECLARED_ENCODING.exec(bytes.toString('latin1', 0, DECLARATION_BYTES))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const encoding = /^(utf-?16|unicode)/i.test(declared ?? '') ? undefined : declared;
  try {
    return decodeText(bytes, name, { encoding });
  } catch (error) {
    const [problem] = problemsOf(error);
    const text = bytes.toString();
    const offset = encoding === undefined || /^utf-?8$/i.test(encoding) ? text.indexOf('\ufffd') : -1;
    throw exceptionFor({
      ...problem,
      location: new SourceText(name, text).locationAt(Math.max(0, offset)),
      fix: 'save the file as UTF-8, or name its encoding, as in <?xml version="1.0" encoding="ISO-8859-1"?>.',
    });
  }
}
