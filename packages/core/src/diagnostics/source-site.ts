import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { SourcePlace } from '../api/bean-definition';

const FRAMES_KEPT = 13;
/** A captured frame costs time and 64 bytes, so a site that is told which of Beanery's frames to skip keeps fewer. */
const FRAMES_KEPT_BELOW_ENTRY = 9;
/** Loaders wrap a module in a function that starts on its first line, after a few characters of their own. */
const LAST_WRAPPER_COLUMN = 100;
/** Bun's `captureStackTrace` turns the frames into text at once, but an error of its own keeps them. */
const IS_BUN = 'bun' in process.versions;
// The functions through which tsc, esbuild, swc and Babel apply decorators.
const DECORATOR_HELPER = /^_+(ts_|es)?(decorate|param|apply_?dec)|^apply(Member|Class)?Dec|^get c$/i;
/** The entry to swc's and Babel's helpers for standard decorators. In Babel's, it calls a function with a minified name. */
const STANDARD_HELPER = /^_+apply_?decs/i;
const OXC_HELPER_FILE = /@oxc-project[\\/+]runtime/;
const LIBRARY_FILE = /[\\/](reflect-metadata|tslib|@swc[\\/]helpers|@oxc-project[\\/]runtime)[\\/]/;
// Beanery's own frames: its bundles when installed, its packages' sources when run from a checkout.
const OWN_FILE = /[\\/]bundles$/.test(moduleFolder())
  ? (file: string): boolean => file.startsWith(moduleFolder() + sep)
  : isInSources(/^(.*[\\/]packages[\\/])core[\\/]src[\\/]diagnostics$/.exec(moduleFolder())?.[1]);

function moduleFolder(): string {
  return typeof __dirname === 'string' ? __dirname : '';
}

function isInSources(packages: string | undefined): (file: string) => boolean {
  return (file) =>
    packages !== undefined && file.startsWith(packages) && file.slice(packages.length).split(sep)[1] === 'src';
}

/** What a decorator is applied to. A standard decorator of a member is not told its class. */
export interface DecoratedElement {
  readonly className: string | undefined;
  readonly member: string | symbol | undefined;
}

type LineFinder = (file: string, declaration: DecoratedElement, nearLine: number) => number | undefined;

/** The frames of a stack, not yet formatted. */
export interface Trace {
  readonly stack?: unknown;
}

/** The first frame is this function's own. */
export function captureTrace(frameCount: number): Trace {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = frameCount;
  const trace = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return trace;
}

/** `entry` is the function of Beanery's that user code has called. Leaving it out keeps the place right in a bundle. */
export function captureTraceBelow(entry: object): Trace {
  if (IS_BUN) return captureTrace(FRAMES_KEPT + 1);
  const { stackTraceLimit } = Error;
  const trace = {};
  Error.stackTraceLimit = FRAMES_KEPT_BELOW_ENTRY;
  Error.captureStackTrace(trace, entry as () => void);
  Error.stackTraceLimit = stackTraceLimit;
  return trace;
}

/**
 * The place in user code that is calling Beanery, or applying one of its decorators.
 * V8 formats a stack only when it is read, so a site that nobody asks about costs just the capture.
 */
export class SourceSite implements SourcePlace {
  /** Finds a declaration in its file. The context supplies this, since core reads no files. */
  static findLine: LineFinder | undefined;

  #trace: Trace | undefined;
  #isInModuleBody = false;
  #frame: NodeJS.CallSite | undefined;
  #isUnmapped = false;
  readonly #owner: { readonly name: string } | undefined;
  readonly #member: DecoratedElement['member'];

  /** A decorator adds what it decorates. */
  constructor(
    trace = captureTrace(FRAMES_KEPT),
    owner?: { readonly name: string },
    member?: DecoratedElement['member'],
  ) {
    this.#trace = trace;
    this.#owner = owner;
    this.#member = member;
  }

  /** Whether the call came, directly or not, from the top level of a module that was loading. */
  get isInModuleBody(): boolean {
    this.#userFrame();
    return this.#isInModuleBody;
  }

  /** The file that is running, which for compiled code is the compiled one. */
  get file(): string | undefined {
    const frame = this.#userFrame();
    return frame && fileOf(frame);
  }

  /** Gives the place in the original source, if the process has source maps switched on. */
  get location(): string | undefined {
    const frame = this.#userFrame();
    if (frame === undefined) return undefined;
    const mapped = /(?:\(|at (?:async )?)((?:file:|\/|[A-Za-z]:\\).*):(\d+):\d+\)?$/.exec(formatFrame(frame));
    const file = mapped ? toPath(mapped[1]) : fileOf(frame);
    const line = mapped ? Number(mapped[2]) : (frame.getLineNumber() ?? undefined);
    return formatLocation(file, this.#declaredLine(file, line ?? 0) ?? line);
  }

  #declaredLine(file: string, nearLine: number): number | undefined {
    if (!this.#isUnmapped || (this.#owner ?? this.#member) === undefined) return undefined;
    return SourceSite.findLine?.(file, { className: this.#owner?.name, member: this.#member }, nearLine);
  }

  #userFrame(): NodeJS.CallSite | undefined {
    if (this.#trace !== undefined) {
      const frames = framesOf(this.#trace);
      this.#frame = findUserFrame(frames);
      this.#isInModuleBody = frames.some(isModuleBody);
      this.#isUnmapped = frames.some(isUnmappedHelper);
      this.#trace = undefined;
    }
    return this.#frame;
  }
}

/** `file:line:column`, with the file relative to the working directory when it is inside it. */
export function formatLocation(file: string, line?: number, column?: number): string {
  const fromHere = isAbsolute(file) ? relative(process.cwd(), file) : file;
  const shown = fromHere.startsWith('..') || fromHere === '' ? file : fromHere.replaceAll(sep, '/');
  return [shown, line, column].filter((part) => part !== undefined).join(':');
}

/** A runtime that does not say where a function starts gets the safe answer. */
function isModuleBody(frame: NodeJS.CallSite): boolean {
  if (typeof frame.getEnclosingLineNumber !== 'function') return true;
  const line = frame.getEnclosingLineNumber();
  return line !== null && line <= 1 && Number(frame.getEnclosingColumnNumber()) <= LAST_WRAPPER_COLUMN;
}

function framesOf(trace: Trace): NodeJS.CallSite[] {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  try {
    const frames: unknown = trace.stack;
    return Array.isArray(frames) ? (frames as NodeJS.CallSite[]) : [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

/** Lets whoever maps stacks in this process (Node, jest, tsx) map the frame. */
function formatFrame(frame: NodeJS.CallSite): string {
  // As Node does, fall back on the main realm's formatter: jest runs tests in a realm that has none.
  const format = Error.prepareStackTrace ?? (runInThisContext('Error') as ErrorConstructor).prepareStackTrace;
  return String(format?.(new Error(), [frame]) ?? '');
}

/** A composed decorator puts its own file's frames first, so the frame below the compiler's helper is preferred. */
function findUserFrame(frames: readonly NodeJS.CallSite[]): NodeJS.CallSite | undefined {
  // What Beanery declares while it loads has no place in user code, though a loader's frames follow.
  const loading = IS_BUN ? -1 : frames.findIndex((frame) => OWN_FILE(fileOf(frame)) && isModuleBody(frame));
  const outside = frames.slice(0, loading < 0 ? undefined : loading).filter((frame) => {
    const file = fileOf(frame);
    return file !== '' && !OWN_FILE(file);
  });
  const isHelper = (frame: NodeJS.CallSite, index: number): boolean =>
    DECORATOR_HELPER.test(nameOf(frame)) ||
    LIBRARY_FILE.test(fileOf(frame)) ||
    STANDARD_HELPER.test(nameOf(outside[index + 1]));
  const firstHelper = outside.findIndex(isHelper);
  return outside.find(
    (frame, index) => index > firstHelper && !isHelper(frame, index) && !fileOf(frame).startsWith('node:'),
  );
}

/** The source maps of swc and Babel for standard decorators, and of Oxc in vitest, do not lead back to the declaration. */
function isUnmappedHelper(frame: NodeJS.CallSite): boolean {
  return nameOf(frame) === 'applyDec' || OXC_HELPER_FILE.test(fileOf(frame));
}

function nameOf(frame: NodeJS.CallSite | undefined): string {
  return frame?.getFunctionName() ?? '';
}

function fileOf(frame: NodeJS.CallSite): string {
  return toPath(frame.getFileName() ?? '');
}

function toPath(file: string): string {
  return file.startsWith('file:') ? fileURLToPath(file) : file;
}
