# Read as well when the profile "sale" is active: npm start -- --beanery.profiles.active=sale
shop:
  discount-percent: 20
