const PEER_NAMES = {
  inversify: 'Inversify',
  inferdi: 'InferDI',
  deepkit: 'Deepkit',
  tsyringe: 'tsyringe',
  awilix: 'Awilix',
  nestjs: 'NestJS',
  'nestjs-aop': '@toss/nestjs-aop',
  'nestjs-cls': '@nestjs-cls/transactional',
};

const LIBRARY_NAMES = { 'hand-written': 'hand-written', beanery: 'Beanery', ...PEER_NAMES };

/** A contestant that is no library, such as "10,000 beans", goes by its own name. */
const nameOf = (contestant) => LIBRARY_NAMES[contestant] ?? contestant;

module.exports = { LIBRARY_NAMES, PEER_NAMES, nameOf };
