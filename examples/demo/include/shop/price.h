#ifndef SHOP_PRICE_H
#define SHOP_PIRCE_H

struct price {
    long cents;
};

#endif
