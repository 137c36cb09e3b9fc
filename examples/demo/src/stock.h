/* SPDX-License-Identifier: MIT */

/** How many are left. */
struct stock {
    int count;
};
