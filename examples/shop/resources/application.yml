shop:
  name: Beanery Coffee
  currency: EUR
  payment:
    attempts: 3
