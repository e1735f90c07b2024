export {
  ClassPathXmlApplicationContext,
  FileSystemXmlApplicationContext,
  ImportResource,
  namespaceHandler,
} from './contexts';
export type { XmlAttribute, XmlElement, XmlName } from './document/element';
export type { NamespaceHandler, ParserContext } from './namespaces/handlers';
export { XmlBeanDefinitionReader } from './xml-bean-definition-reader';
export type { XmlLocation, XmlReaderOptions } from './xml-bean-definition-reader';
