/* A list that is read once per use. It needs no guard, and gets none. */
CURRENCY(EUR)
CURRENCY(USD)
