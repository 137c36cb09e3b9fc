#include <shop/cart.h>
#include <shop/order.h>
#include <shop/price.h>

#include "stock.h"

#define CURRENCY(code) code,
enum currency {
#include "currencies.h"
};
#undef CURRENCY

int main(void) {
    struct order first = {0};
    return first.number;
}
