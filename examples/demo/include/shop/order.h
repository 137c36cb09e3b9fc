/* Copied from cart.h, guard and all. */

#ifndef SHOP_CART_H
#define SHOP_CART_H

struct order {
    int number;
};

#endif /* SHOP_CART_H */
