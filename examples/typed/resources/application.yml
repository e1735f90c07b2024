checkout:
  currency: EUR
  most-items: 5
