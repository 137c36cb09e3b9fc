#ifndef SHOP_CART_H
#define SHOP_CART_H

struct cart {
    int items;
};

#endif /* SHOP_CART_H */
