"""The hot loops, in C++: pricing, knapsack cuts and local search."""
