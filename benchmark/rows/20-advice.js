const { atMost, faster, level } = require('../harness/goals');
const { advicePrograms } = require('../workloads/advice');

module.exports = [
  {
    id: 'advice',
    title: 'One around advice',
    programs: advicePrograms({ advices: 1 }),
    goals: [faster(1.5)],
    isCharted: true,
  },
  {
    id: 'five-advices',
    title: 'Five around advices',
    programs: advicePrograms({ advices: 5 }),
    goals: [faster(3)],
    isCharted: true,
  },
  {
    id: 'async-advice',
    title: 'An around advice on an async method',
    programs: advicePrograms({ advices: 1, isAsync: true }),
    goals: [atMost(1.3), level()],
  },
  {
    id: 'unadvised',
    title: 'An unadvised method of a woven bean',
    programs: advicePrograms({ advices: 1, method: 'rest' }),
    goals: [atMost(1.1)],
  },
].map((row) => ({ unit: 'ns', ...row }));
