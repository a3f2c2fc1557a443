"""Fields, polynomials and Hankel matrices."""
