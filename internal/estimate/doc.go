// Package estimate applies the paper's formulas to real customers, without
// routing any of them.
//
// The formulas take the centre of a district, not a customer's own distance, so
// customers are first put in rings from the outside in, as in Table 2. They
// also take customers to be scattered at random, so δ^-½ is measured between
// real neighbours. The result does not depend on the customers' order.
package estimate
