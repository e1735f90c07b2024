// @lazy-part typed-index
import type { DetailedTypeUse, Refusal } from './format';

const NAME_THE_KEY = 'or name the key with @Autowired(Key) or inject: [Key].';

/** Each gives the end of a sentence about the type, and the fix. */
const EXPLANATIONS: Readonly<Record<Refusal, readonly [cause: string, fix: string]>> = {
  value: ['is not a bean type', "give it a value with @Value('${key}') or inject: [value('${key}')], or a default."],
  union: ['is a union', `declare an interface that each member implements, ${NAME_THE_KEY}`],
  intersection: ['is an intersection', `declare an interface that extends each member, ${NAME_THE_KEY}`],
  any: ['says nothing about the bean', `declare a class or an interface, ${NAME_THE_KEY}`],
  anonymous: ['is anonymous', `give the type a name with "interface" or "type", ${NAME_THE_KEY}`],
  open: ['has an open type parameter', `make the bean a subclass that fills the parameter in, ${NAME_THE_KEY}`],
  unresolved: ['cannot be resolved', 'correct the import, or the paths in tsconfig.json.'],
  wrapper: [
    'is not a form that can be injected',
    'write T, T[], Set<T>, Map<string, T> or ObjectProvider<T> with a class or an interface as T.',
  ],
  rest: ['is a rest parameter', 'drop the "...", so that the parameter is given one array.'],
};

/** Words why the type with this text cannot be a key. With a `shape`, it is the type inside a collection or a provider. */
export function explainRefusal(
  refusal: Refusal,
  text: string,
  shape: DetailedTypeUse['shape'],
): { cause: string; fix: string } {
  const [cause, fix] = EXPLANATIONS[refusal];
  const subject = shape === undefined ? 'its type' : shape === 'provider' ? 'the provided type' : 'its element type';
  return { cause: `${subject}, ${text}, ${cause}`, fix };
}
