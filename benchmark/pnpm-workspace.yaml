# A workspace of its own, so that installing the product never fetches the libraries it is compared with.
packages:
  - .
